package io.twolane.scheduler.server;

import io.twolane.scheduler.coverage.Coverage;
import io.twolane.scheduler.coverage.CoveringRun;
import io.twolane.scheduler.coverage.DagHistory;
import io.twolane.scheduler.coverage.DataSpan;
import io.twolane.scheduler.dag.Deadline;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Judges each deadline once, whichever server gets to it and however late. */
final class DeadlineWatch {
    /** After a long outage, only so many of the latest intervals are looked at. */
    private static final int MAX_INTERVALS = 1_000;

    private static final String TAKE = """
            SELECT version_id, paused, stale, scheduled_since, judged_through, told_paused, scheduler.clock() AS now
            FROM scheduler.deadline JOIN scheduler.dag USING (dag_id)
            WHERE due_at <= scheduler.clock()
            ORDER BY due_at LIMIT 1 FOR UPDATE OF deadline SKIP LOCKED
            """;

    private static final String MOVE_ON = """
            UPDATE scheduler.deadline SET judged_through = :now, due_at = :next, told_paused = :told
            WHERE dag_id = :dag
            """;

    /** The runs that have a deadline of their own, since no timetable stands for them. */
    private static final String OWN_RUNS = """
            SELECT id, greatest(run_after, queued_at) AS due FROM scheduler.run
            WHERE dag_id = :dag AND (type = 'manual' OR :unscheduled) AND NOT service
                AND greatest(run_after, queued_at) > :after
            ORDER BY due
            """;

    private record Watch(
            long versionId, boolean paused, boolean stale, Instant since, Instant through, boolean told, Instant now) {}

    private record OwnRun(long key, Instant deadline) {}

    private final StoreSession session;
    private final Watch watch;
    private final DagHistory history;
    private final Deadline deadline;
    private final DeadlineNotices notices;

    private DeadlineWatch(StoreSession session, Watch watch) {
        this.session = session;
        this.watch = watch;
        this.history = new DagHistory(session, session.dag(watch.versionId));
        this.deadline = Objects.requireNonNull(history.dag().deadline());
        this.notices = new DeadlineNotices(session, watch.versionId);
    }

    /** Judges the passed deadlines of one DAG. Returns whether there was any such DAG. */
    static boolean judgeNext(StoreSession session) {
        Optional<Watch> due = session.query(TAKE)
                .map(ResultRow.mapper(row -> new Watch(
                        row.whole("version_id"),
                        row.flag("paused"),
                        row.flag("stale"),
                        row.instant("scheduled_since"),
                        row.instant("judged_through"),
                        row.flag("told_paused"),
                        row.instant("now"))))
                .findOne();
        due.ifPresent(watch -> new DeadlineWatch(session, watch).judge());
        return due.isPresent();
    }

    private void judge() {
        // No run that is made from now on can have an earlier deadline than this.
        List<Instant> coming = new ArrayList<>(List.of(deadline.of(watch.now)));
        Optional<Timetable> pace = history.pace();
        boolean told = watch.paused && watch.told;
        if (pace.isPresent() && !watch.stale) {
            coming.add(deadline.of(pace.get().ticks().after(deadline.lastDueBy(watch.now))));
            if (!told) {
                told = judgeIntervals(pace.get()) && watch.paused;
            }
        }
        for (OwnRun own : ownRuns(pace.isEmpty())) {
            if (own.deadline.isAfter(watch.now)) {
                coming.add(own.deadline);
            } else {
                history.run(own.key)
                        .filter(run -> !run.succeededBy(own.deadline))
                        .ifPresent(run -> notices.ofRun(run, own.deadline));
            }
        }
        session.update(MOVE_ON)
                .bind("dag", history.dag().id())
                .bind("now", watch.now)
                .bind("next", Collections.min(coming))
                .bind("told", told)
                .execute();
    }

    /** Returns whether any was missed. Several that are judged at once give one notice. */
    private boolean judgeIntervals(Timetable pace) {
        List<Interval> passed = Stream.iterate(
                        pace.latest(deadline.lastDueBy(watch.now)),
                        interval -> deadline.of(interval.end()).isAfter(watch.through),
                        interval -> pace.latest(interval.start()))
                .limit(MAX_INTERVALS)
                .filter(interval -> isOwed(interval, pace))
                .toList();
        if (passed.isEmpty()) {
            return false;
        }
        List<CoveringRun> runs = history.around(new Interval(
                passed.get(passed.size() - 1).start(), passed.get(0).end()));
        List<DataSpan> missed = passed.stream()
                .map(interval -> DataSpan.of(interval, pace.zone()))
                .filter(span -> !Coverage.of(span, inTime(runs, deadline.of(span.end())))
                        .isWhole())
                .toList();
        if (!missed.isEmpty()) {
            DataSpan latest = missed.get(0);
            notices.ofIntervals(missed, history.cover(latest), deadline.of(latest.end()), watch.paused);
        }
        return !missed.isEmpty();
    }

    private boolean isOwed(Interval interval, Timetable pace) {
        Instant first = pace.startDate();
        Instant last = pace.endDate();
        boolean ownStart = first != null && history.dag().timetable() != null;
        return (first == null || !interval.start().isBefore(first))
                && (last == null || !interval.start().isAfter(last))
                && (ownStart || interval.end().isAfter(watch.since));
    }

    private static List<CoveringRun> inTime(List<CoveringRun> runs, Instant by) {
        return runs.stream().filter(run -> !run.early() && run.succeededBy(by)).toList();
    }

    private List<OwnRun> ownRuns(boolean unscheduled) {
        return session.query(OWN_RUNS)
                .bind("dag", history.dag().id())
                .bind("unscheduled", unscheduled)
                .bind("after", deadline.lastDueBy(watch.through))
                .map(ResultRow.mapper(row -> new OwnRun(row.whole("id"), deadline.of(row.instant("due")))))
                .list();
    }
}
