package io.twolane.scheduler.run;

import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.IndexPlans;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A worker keeps an attempt by renewing its lease. When it stops doing so, a server takes the attempt away. */
public final class Leases {
    /** Skips locked rows, so that a heartbeat never waits for a transaction and never deadlocks with one. */
    private static final String RENEW = """
            WITH renewed AS (
                UPDATE scheduler.task SET lease_until = scheduler.clock() + :lease * interval '1 ms'
                WHERE attempt_state = 'running' AND attempt_id = ANY(ARRAY(
                    SELECT attempt_id FROM scheduler.task WHERE attempt_id = ANY(:ids) AND attempt_state = 'running'
                    FOR NO KEY UPDATE SKIP LOCKED))
                RETURNING attempt_id
            )
            SELECT attempt_id AS id, attempt_id IN (TABLE renewed) AS renewed, attempt_reason AS reason
            FROM scheduler.task WHERE attempt_id = ANY(:ids) AND attempt_state = 'running'
            """;

    private static final String DAGS_WITH_EXPIRED = """
            SELECT DISTINCT (SELECT dag_id FROM scheduler.run WHERE id = live.run) AS dag_id FROM scheduler.live_attempt AS live
            WHERE lease_until < scheduler.clock()
            """;
    private static final String EXPIRED = """
            SELECT attempt_id, task.run, task_id, map_index, worker, version_id, failures, losses
            FROM scheduler.task JOIN scheduler.run ON run.id = task.run
            WHERE dag_id = :dag AND attempt_state = 'running' AND lease_until < scheduler.clock()
            FOR NO KEY UPDATE OF task SKIP LOCKED
            """;

    /** An attempt that is still its worker's, and why it must stop if it must. */
    public record Held(long id, boolean renewed, @Nullable String stopReason) {}

    private Leases() {}

    /** Attempts that are missing from the answer have been taken away. */
    public static List<Held> renew(StoreSession session, Collection<Long> attempts, Duration lease) {
        return IndexPlans.list(
                session,
                RENEW,
                query -> query.bindArray("ids", Long.class, attempts).bind("lease", lease.toMillis()),
                row -> new Held(row.whole("id"), row.flag("renewed"), row.textOrNull("reason")));
    }

    public static List<String> dagsWithExpired(StoreSession session) {
        return IndexPlans.list(session, DAGS_WITH_EXPIRED, query -> query, row -> row.text("dag_id"));
    }

    public static void reap(StoreSession session, LockedDag dag) {
        List<AttemptEnd> lost = session.query(EXPIRED)
                .bind("dag", dag.id())
                .map(ResultRow.mapper(row -> new AttemptEnd(
                        row.whole("attempt_id"),
                        session.dag(row.whole("version_id")),
                        TaskKey.read(row),
                        new AttemptCounts(row.integer("failures"), row.integer("losses")),
                        new EndCause.Lost("its worker " + row.text("worker") + " stopped answering"))))
                .list();
        AttemptEnds.record(session, lost);
        session.signal(Channel.WORK);
    }
}
