package io.twolane.scheduler.run;

import io.twolane.scheduler.store.Results;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * What a worker sees when it is its turn to claim.
 *
 * @param queued the first tasks of every queue
 * @param nextDue how long it is until a task's retry or wait is over
 */
record ClaimTurn(List<ReadyTask> queued, Occupancy occupancy, Optional<Duration> nextDue, boolean otherWorkers) {
    /**
     * Claims take turns, or two workers could both see a last slot as free. The lock is a statement of its own, so
     * that the others see what its last holder did. The last one hops through the index from one queue to the next, so
     * the length of a queue costs nothing. Services are in the queue with no name.
     */
    private static final String LOOK = """
            SELECT pg_advisory_xact_lock(hashtext('scheduler.claim'));
            SELECT millis IS NOT NULL AS timed, millis, EXISTS (SELECT FROM scheduler.worker WHERE name <> :worker) AS others
            FROM (
                SELECT ceil(extract(epoch FROM min(ready_at) - scheduler.clock()) * 1000) AS millis FROM scheduler.task
                WHERE state IN ('up_for_retry', 'up_for_reschedule') AND NOT due
            ) AS timer;
            SELECT name, slots FROM scheduler.pool;
            SELECT run, task_id, map_index, pool FROM scheduler.live_attempt WHERE pool IS NOT NULL;
            WITH RECURSIVE waiting (name) AS (
                SELECT min(queue) FROM scheduler.task
                UNION ALL
                SELECT (SELECT min(queue) FROM scheduler.task WHERE queue > name) FROM waiting WHERE name IS NOT NULL
            )
            SELECT next.* FROM waiting, LATERAL (
                SELECT run, task_id, map_index, pool, priority, position, run_limit, item_limit FROM scheduler.task
                WHERE queue = name ORDER BY priority DESC, run, position, map_index
                LIMIT CASE WHEN name <> '' THEN greatest(0, :free) END
            ) AS next""";

    /** A task joins its queue only when its wait is over, or every claim would step over all those that still wait. */
    private static final String QUEUE_DUE = """
            UPDATE scheduler.task SET due = true WHERE ctid = ANY(ARRAY(
                SELECT ctid FROM scheduler.task
                WHERE state IN ('up_for_retry', 'up_for_reschedule') AND NOT due AND ready_at <= scheduler.clock()
                FOR NO KEY UPDATE SKIP LOCKED))
            """;

    /** A wait that is still over after that belongs to a row that somebody has locked. */
    private static final Duration LOOK_AGAIN = Duration.ofMillis(10);

    private record Timer(Optional<Duration> due, boolean otherWorkers) {}

    static ClaimTurn take(StoreSession session, String worker, int free) {
        ClaimTurn turn = look(session, worker, free);
        if (turn.nextDue.filter(ClaimTurn::isOver).isEmpty()) {
            return turn;
        }
        session.update(QUEUE_DUE).execute();
        turn = look(session, worker, free);
        return new ClaimTurn(
                turn.queued,
                turn.occupancy,
                turn.nextDue.map(due -> isOver(due) ? LOOK_AGAIN : due),
                turn.otherWorkers);
    }

    private static boolean isOver(Duration wait) {
        return wait.isNegative() || wait.isZero();
    }

    private static ClaimTurn look(StoreSession session, String worker, int free) {
        return Results.of(session.query(LOOK).bind("worker", worker).bind("free", free), ClaimTurn::read);
    }

    private static ClaimTurn read(Results results) throws SQLException {
        results.skip();
        Timer timer = results.next(row -> new Timer(
                        row.flag("timed") ? Optional.of(Duration.ofMillis(row.whole("millis"))) : Optional.empty(),
                        row.flag("others")))
                .get(0);
        Occupancy occupancy =
                new Occupancy(results.next(row -> Map.entry(row.text("name"), row.integer("slots"))).stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
        results.next(row -> Map.entry(TaskKey.read(row), row.text("pool")))
                .forEach(live -> occupancy.add(live.getKey(), live.getValue()));
        return new ClaimTurn(results.next(ReadyTask::read), occupancy, timer.due, timer.otherWorkers);
    }
}
