package io.twolane.scheduler.server;

import io.twolane.scheduler.coverage.Coverage;
import io.twolane.scheduler.coverage.CoveringRun;
import io.twolane.scheduler.coverage.DagHistory;
import io.twolane.scheduler.coverage.DataSpan;
import io.twolane.scheduler.coverage.Pace;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.NewRun;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Queues the runs of DAGs that follow several others with {@code after_all}. */
final class JointFollowers {
    private static final String WAITING = "SELECT DISTINCT follower FROM scheduler.leader_success";

    private static final String TAKE = """
            DELETE FROM scheduler.leader_success USING scheduler.run
            WHERE follower = :dag AND run.id = leader_success.run
            RETURNING run.dag_id, run.id
            """;

    private static final String LAST_FOLLOWED = """
            SELECT run_after FROM scheduler.run WHERE dag_id = :dag AND type = 'asset_triggered'
            ORDER BY run_after DESC LIMIT 1
            """;

    private record Success(String dagId, long run) {}

    private final StoreSession session;
    private final LockedDag follower;
    private final DagHistory pace;
    private final List<DagHistory> leaders;

    private JointFollowers(StoreSession session, LockedDag follower, DagHistory pace, List<DagHistory> leaders) {
        this.session = session;
        this.follower = follower;
        this.pace = pace;
        this.leaders = leaders;
    }

    /** The followers that have successes to weigh. */
    static List<String> waiting(StoreSession session) {
        return session.query(WAITING).mapTo(String.class).list();
    }

    /** Queues a run for each interval that one of those successes has completed. */
    static void weigh(StoreSession session, LockedDag follower) {
        List<Success> successes = session.query(TAKE)
                .bind("dag", follower.id())
                .map(ResultRow.mapper(row -> new Success(row.text("dag_id"), row.whole("id"))))
                .list();
        List<DagHistory> leaders = follower.dag().follows().stream()
                .flatMap(id -> DagHistory.find(session, id).stream())
                .toList();
        if (follower.dag().followsAll()
                && leaders.size() == follower.dag().follows().size()) {
            DagHistory pace = new DagHistory(
                    session, new Pace(session).leader(follower.dag()).orElseThrow());
            new JointFollowers(session, follower, pace, leaders).weigh(successes);
        }
    }

    private void weigh(List<Success> successes) {
        Set<Long> news = successes.stream().map(Success::run).collect(Collectors.toSet());
        leaders.stream()
                .flatMap(leader -> successes.stream()
                        .filter(success -> success.dagId.equals(leader.dag().id()))
                        .flatMap(success -> leader.run(success.run).stream()))
                .flatMap(this::paceRunsNear)
                .filter(CoveringRun::succeeded)
                .map(CoveringRun::span)
                .distinct()
                .sorted(Comparator.comparing(DataSpan::start))
                .forEach(span -> queueIfCovered(span, news));
    }

    private Stream<CoveringRun> paceRunsNear(CoveringRun success) {
        DataSpan span = success.span();
        List<CoveringRun> near = pace.around(span.interval());
        if (span.dated()) {
            return near.stream();
        }
        Optional<CoveringRun> same = near.stream()
                .filter(run -> run.span().interval().equals(span.interval()))
                .findFirst();
        return same.or(() -> pace.lastBy(session.now())).stream();
    }

    private void queueIfCovered(DataSpan span, Set<Long> news) {
        List<Coverage> all = leaders.stream().map(leader -> cover(leader, span)).toList();
        List<CoveringRun> used =
                all.stream().flatMap(coverage -> coverage.runs().stream()).toList();
        if (!all.stream().allMatch(Coverage::isWhole) || used.stream().noneMatch(run -> news.contains(run.key()))) {
            return;
        }
        if (!span.dated() && !used.stream().allMatch(run -> run.span().equals(span)) && anyWasFollowed(used)) {
            return;
        }
        // The id follows from the runs, so successes that are weighed one after the other give the same run.
        Instant last = used.stream()
                .map(run -> Objects.requireNonNull(run.endedAt()))
                .max(Comparator.naturalOrder())
                .orElseThrow();
        String id = RunType.ASSET_TRIGGERED.runId(last) + "_" + span.start().toEpochMilli();
        NewRun.automatic(id, RunType.ASSET_TRIGGERED, span.interval(), last, span.day())
                .insert(session, follower.versionId());
    }

    /** With no date to go by, it is a leader's latest run that counts. */
    private static Coverage cover(DagHistory leader, DataSpan span) {
        Coverage coverage = leader.cover(span);
        return span.dated() || coverage.isWhole() || coverage.pending() != null
                ? coverage
                : Coverage.ofOne(leader.latest(), "any date");
    }

    private boolean anyWasFollowed(List<CoveringRun> used) {
        return session.query(LAST_FOLLOWED)
                .bind("dag", follower.id())
                .mapTo(Instant.class)
                .findOne()
                .filter(last -> used.stream().anyMatch(run -> run.succeededBy(last)))
                .isPresent();
    }
}
