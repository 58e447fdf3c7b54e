package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SqlArray;
import io.twolane.scheduler.store.StoreSession;
import io.twolane.scheduler.task.Attempt;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Hands ready tasks to a worker. */
public final class Claims {
    /**
     * A row that is locked belongs to someone who is changing it, and who signals when that is done. A task that was
     * waiting goes on as the same try, under a new fencing number.
     */
    private static final String CLAIM = """
            WITH chosen AS (
                SELECT found.*, place
                FROM unnest(:runs, :indexes, :tasks, :fresh) WITH ORDINALITY AS given (run, map_index, task_id, fresh, place),
                LATERAL (
                    SELECT run, map_index, task_id, state = 'up_for_reschedule' AS resumed, try_number, type, pool, worker,
                        attempt_id, attempt_state, attempt_reason, attempt_started_at, attempt_ended_at
                    FROM scheduler.task
                    WHERE run = given.run AND map_index = given.map_index AND task_id = given.task_id
                        AND (queue IS NOT NULL OR fresh)
                    FOR NO KEY UPDATE SKIP LOCKED
                ) AS found
            ), claimed AS (
                UPDATE scheduler.task
                SET state = 'running', ready_at = NULL, ended_at = NULL, reason = NULL, worker = :worker,
                    try_number = task.try_number + CASE WHEN resumed THEN 0 ELSE 1 END,
                    started_at = CASE WHEN resumed THEN started_at ELSE scheduler.clock() END,
                    attempt_started_at = CASE WHEN resumed THEN started_at ELSE scheduler.clock() END,
                    attempt_id = nextval('scheduler.attempt_id'), attempt_state = 'running', attempt_reason = NULL,
                    attempt_ended_at = NULL, stop_state = NULL, lease_until = scheduler.clock() + :lease * interval '1 ms'
                FROM chosen
                WHERE task.run = chosen.run AND task.map_index = chosen.map_index AND task.task_id = chosen.task_id
                RETURNING task.run, task.map_index, task.task_id, task.attempt_id, task.try_number,
                    key, item, failures, losses, started_at, place
            ), kept AS (
                INSERT INTO scheduler.past_attempt
                    (id, run, task_id, map_index, try_number, type, pool, worker, state, reason, started_at, ended_at)
                SELECT attempt_id, run, task_id, map_index, try_number, type, pool, worker, attempt_state,
                    attempt_reason, attempt_started_at, attempt_ended_at
                FROM chosen WHERE attempt_id IS NOT NULL AND NOT resumed
            ), superseded AS (
                DELETE FROM scheduler.log_chunk WHERE attempt_id = ANY(ARRAY(SELECT attempt_id FROM chosen WHERE resumed))
            )
            SELECT claimed.run, map_index, task_id, attempt_id, key, item, try_number, failures, losses, its.*,
                floor(date_part('epoch', scheduler.clock() - started_at) * 1000) AS waited,
                (SELECT json_object_agg(task_id, CAST(
                            coalesce(CASE WHEN claimed.item IS NOT NULL THEN short_outputs END, outputs) AS json))
                 FROM scheduler.task WHERE run = claimed.run AND map_index = -1 AND outputs IS NOT NULL) AS outputs
            FROM claimed, LATERAL (
                SELECT dag_id, run_id, version_id, conf, leader_day, data_interval_start, data_interval_end,
                    coalesce(logical_date, data_interval_start) AS logical_date
                FROM scheduler.run WHERE id = claimed.run OFFSET 0
            ) AS its
            ORDER BY place
            """;

    /** The attempts won, how long it is until a task's retry or wait is over, and whether there are other workers. */
    public record Batch(List<Claim> claims, Optional<Duration> nextDue, boolean otherWorkers) {}

    private Claims() {}

    /**
     * Claims up to {@code free} tasks, and every service that is due.
     *
     * @param fresh tasks that this transaction has found ready and not yet scheduled. They compete with the queues,
     *     and only those that lose are written as scheduled, which saves a write for most tasks of a chain.
     */
    public static Batch claim(
            StoreSession session, String worker, int free, Duration lease, Collection<ReadyTask> fresh) {
        ClaimTurn turn = ClaimTurn.take(session, worker, free);
        List<ReadyTask> ready =
                Stream.concat(turn.queued().stream(), fresh.stream()).toList();
        List<TaskKey> chosen =
                turn.occupancy().admit(ready, free).stream().map(ReadyTask::key).toList();
        Set<TaskKey> unwritten =
                new HashSet<>(fresh.stream().map(ReadyTask::key).toList());
        List<Claim> claims = chosen.isEmpty()
                ? List.of()
                : TaskKey.bind(session.query(CLAIM), chosen)
                        .bind("fresh", SqlArray.flags(chosen, unwritten::contains))
                        .bind("worker", worker)
                        .bind("lease", lease.toMillis())
                        .map(ResultRow.mapper(row -> read(session, row)))
                        .list();
        claims.forEach(claim -> unwritten.remove(claim.key()));
        TaskRows.schedule(session, unwritten);
        return new Batch(claims, turn.nextDue(), turn.otherWorkers());
    }

    private static Claim read(StoreSession session, ResultRow row) throws SQLException {
        Dag dag = session.dag(row.whole("version_id"));
        Attempt attempt = new Attempt(
                row.text("dag_id"),
                row.text("run_id"),
                row.text("task_id"),
                row.uuid("key"),
                row.integer("try_number"),
                row.instant("logical_date"),
                row.instant("data_interval_start"),
                row.instant("data_interval_end"));
        return new Claim(
                row.whole("attempt_id"),
                TaskKey.read(row),
                attempt,
                dag,
                dag.day(attempt.logicalDate(), row.dateOrNull("leader_day")),
                new AttemptCounts(row.integer("failures"), row.integer("losses")),
                row.json("conf"),
                row.json("outputs"),
                row.textOrNull("item"),
                Duration.ofMillis(row.whole("waited")));
    }
}
