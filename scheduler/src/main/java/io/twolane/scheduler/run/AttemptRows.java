package io.twolane.scheduler.run;

import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SqlArray;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the ends of attempts to their tasks' rows. */
final class AttemptRows {
    /**
     * An attempt that has already ended matches nothing, which fences its worker. One that was told to stop only lets
     * go of its task, whose state was set by whoever stopped it.
     */
    private static final String END = """
            WITH ended AS (
                UPDATE scheduler.task
                SET attempt_ended_at = scheduler.clock(), attempt_state = coalesce(stop_state, given.attempt_state),
                    attempt_reason = coalesce(attempt_reason, given.reason), due = false,
                    state = CASE WHEN stop_state IS NULL THEN given.state ELSE task.state END,
                    reason = CASE WHEN stop_state IS NULL THEN given.reason ELSE task.reason END,
                    outputs = CASE WHEN stop_state IS NULL THEN given.outputs ELSE task.outputs END,
                    short_outputs = CASE WHEN stop_state IS NULL THEN given.short_outputs ELSE task.short_outputs END,
                    failures = CASE WHEN stop_state IS NULL THEN given.failures ELSE task.failures END,
                    losses = CASE WHEN stop_state IS NULL THEN given.losses ELSE task.losses END,
                    ended_at = CASE WHEN stop_state IS NULL THEN scheduler.clock() ELSE ended_at END,
                    ready_at = CASE WHEN stop_state IS NULL THEN scheduler.clock() + delay * interval '1 ms' ELSE ready_at END
                FROM unnest(:ids, :dags, :attemptStates, :taskStates, :delays, :failures, :losses, :reasons, :outputs, :short)
                    AS given (id, dag_id, attempt_state, state, delay, failures, losses, reason, outputs, short_outputs)
                WHERE attempt_id = given.id AND task.attempt_state = 'running'
                RETURNING id, dag_id, type, task.attempt_state AS state, stop_state IS NOT NULL AS stopped,
                    date_part('epoch', attempt_ended_at - attempt_started_at) AS seconds
            ), counted AS (
                INSERT INTO scheduler.outcome AS outcome (dag_id, type, state, attempts, seconds)
                SELECT dag_id, type, state, count(*), sum(seconds)
                FROM ended WHERE state <> 'up_for_reschedule' GROUP BY dag_id, type, state
                ON CONFLICT (dag_id, type, state) DO UPDATE
                SET attempts = outcome.attempts + excluded.attempts, seconds = outcome.seconds + excluded.seconds
            )
            SELECT id, stopped FROM ended
            """;

    private static final Duration MAX_DELAY = Duration.ofDays(365);

    record Judged(AttemptEnd ending, AttemptVerdict verdict) {}

    private AttemptRows() {}

    /** Returns the attempts that were still running, each with whether it had been told to stop. */
    static Map<Long, Boolean> end(StoreSession session, List<Judged> all) {
        return session.query(END)
                .bind("ids", SqlArray.longs(all, one -> one.ending.attemptId()))
                .bind("dags", SqlArray.texts(all, one -> one.ending.dag().id()))
                .bind(
                        "attemptStates",
                        SqlArray.texts(all, one -> one.verdict.attemptState().word()))
                .bind(
                        "taskStates",
                        SqlArray.texts(all, one -> one.verdict.taskState().word()))
                .bind("delays", SqlArray.longs(all, AttemptRows::delay))
                .bind(
                        "failures",
                        SqlArray.integers(all, one -> one.verdict.tally().failures()))
                .bind(
                        "losses",
                        SqlArray.integers(all, one -> one.verdict.tally().losses()))
                .bind("reasons", SqlArray.texts(all, AttemptRows::reason))
                .bind("outputs", SqlArray.texts(all, one -> StoredOutputs.all(outputs(one))))
                .bind("short", SqlArray.texts(all, one -> StoredOutputs.withoutLong(outputs(one))))
                .map(ResultRow.mapper(row -> Map.entry(row.whole("id"), row.flag("stopped"))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static @Nullable Long delay(Judged one) {
        if (one.verdict.taskState().isTerminal()) {
            return null;
        }
        Duration delay = one.verdict.delay();
        return delay.isNegative() ? 0 : (delay.compareTo(MAX_DELAY) > 0 ? MAX_DELAY : delay).toMillis();
    }

    private static @Nullable String reason(Judged one) {
        String reason = one.verdict.reason();
        return reason == null ? null : StorableText.reason(reason);
    }

    private static Map<String, String> outputs(Judged one) {
        return one.verdict.taskState() == TaskState.SUCCESS && one.ending.cause() instanceof EndCause.Finished finished
                ? finished.outputs()
                : Map.of();
    }
}
