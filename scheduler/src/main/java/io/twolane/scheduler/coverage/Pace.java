package io.twolane.scheduler.coverage;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.store.StoreSession;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds whose intervals a follower has: of its leaders, those of the one that runs least often, and else the first. */
public final class Pace {
    /** Four weeks of a daily schedule, in which no zone changes its clocks. */
    private static final Instant SAMPLE_START = Instant.parse("2024-01-02T00:00:00Z");

    private static final int SAMPLE_TICKS = 28;

    private final StoreSession session;
    private final Map<String, Optional<Timetable>> known = new HashMap<>();

    public Pace(StoreSession session) {
        this.session = session;
    }

    public Optional<Dag> leader(Dag follower) {
        List<Dag> leaders = follower.follows().stream()
                .flatMap(id -> DagHistory.find(session, id).stream())
                .map(DagHistory::dag)
                .toList();
        Dag slowest = null;
        long longest = -1;
        for (Dag leader : leaders) {
            long length = leaders.size() == 1
                    ? 0
                    : timetable(leader).map(Pace::sampleLength).orElse(0L);
            if (length > longest) {
                slowest = leader;
                longest = length;
            }
        }
        return Optional.ofNullable(slowest);
    }

    /** Empty if neither the DAG nor any before it has a schedule that repeats. */
    Optional<Timetable> timetable(Dag dag) {
        // Marked first, since the last good versions of broken files can form a cycle.
        Optional<Timetable> found = known.putIfAbsent(dag.id(), Optional.empty());
        if (found == null) {
            found = Optional.ofNullable(dag.timetable()).or(() -> leader(dag).flatMap(this::timetable));
            known.put(dag.id(), found);
        }
        return found;
    }

    private static long sampleLength(Timetable timetable) {
        Instant first = timetable.ticks().after(SAMPLE_START);
        Instant last = first;
        for (int i = 0; i < SAMPLE_TICKS; i++) {
            last = timetable.ticks().after(last);
        }
        return Duration.between(first, last).toMillis();
    }
}
