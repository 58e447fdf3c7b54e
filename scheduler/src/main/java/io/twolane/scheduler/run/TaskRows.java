package io.twolane.scheduler.run;

import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/** Sets the states of tasks and items, whatever their attempts are doing. The caller holds the DAG's lock. */
final class TaskRows {
    private static final String COLUMNS =
            "SELECT run, task_id, map_index, state, derived, items, started_at IS NOT NULL AS started FROM scheduler.task";
    private static final String TASKS = COLUMNS + " WHERE run = :run AND map_index = -1 ORDER BY position FOR UPDATE";
    private static final String ITEMS = COLUMNS
            + " WHERE run = :run AND task_id = ANY(:tasks) AND item IS NOT NULL AND state <> 'removed' FOR UPDATE";

    private static final String GIVEN = """
            FROM unnest(:runs, :indexes, :tasks) AS given (run, map_index, task_id)
            WHERE task.run = given.run AND task.map_index = given.map_index AND task.task_id = given.task_id
            """;
    private static final String SCHEDULE = """
            UPDATE scheduler.task SET state = 'scheduled', reason = NULL, ready_at = scheduler.clock()
            """ + GIVEN;
    private static final String END = """
            UPDATE scheduler.task
            SET state = :state, derived = :derived, reason = :reason, ready_at = NULL, ended_at = scheduler.clock()
            """ + GIVEN;
    private static final String RESET = """
            UPDATE scheduler.task
            SET state = 'none', derived = false, reason = NULL, ready_at = NULL, started_at = NULL, ended_at = NULL,
                failures = 0, losses = 0, outputs = NULL, short_outputs = NULL
            """ + GIVEN;
    private static final String FOLLOW_ITEMS = """
            UPDATE scheduler.task
            SET state = 'running', derived = false, reason = NULL, ended_at = NULL, outputs = NULL, short_outputs = NULL
            """ + GIVEN;
    private static final String EXPLAIN =
            "UPDATE scheduler.task SET reason = :reason " + GIVEN + " AND reason IS DISTINCT FROM :reason";

    /** Always follows an update of the same rows, which waits out a claim whose new attempt it would miss. */
    private static final String STOP_ATTEMPTS =
            """
            UPDATE scheduler.task
            SET stop_state = :state, attempt_reason = :reason,
                attempt_state = CASE attempt_state WHEN 'running' THEN 'running' ELSE :state END
            """ + GIVEN + " AND stop_state IS NULL AND attempt_state IN ('running', 'up_for_reschedule')";

    /** @param derived whether it ended without running, because of other tasks */
    record Row(TaskKey key, TaskState state, boolean derived, int items, boolean started) {
        /** Whether it is a mapped task that had its turn and found its list empty. */
        boolean hadEmptyList() {
            return derived && started && !key.isItem();
        }

        String id() {
            return key.taskId();
        }
    }

    private TaskRows() {}

    /** Locks and reads a run's tasks, without their items. */
    static List<Row> tasks(StoreSession session, long run) {
        return session.query(TASKS)
                .bind("run", run)
                .map(ResultRow.mapper(row()))
                .list();
    }

    /** Locks and reads the items that these tasks now have. */
    static List<Row> items(StoreSession session, long run, Collection<String> tasks) {
        return tasks.isEmpty()
                ? List.of()
                : session.query(ITEMS)
                        .bind("run", run)
                        .bindArray("tasks", String.class, tasks)
                        .map(ResultRow.mapper(row()))
                        .list();
    }

    static List<TaskKey> keys(List<Row> rows, Predicate<Row> wanted) {
        return rows.stream().filter(wanted).map(Row::key).toList();
    }

    static void schedule(StoreSession session, Collection<TaskKey> keys) {
        if (!keys.isEmpty()) {
            TaskKey.bind(session.update(SCHEDULE), keys).execute();
        }
    }

    static void end(StoreSession session, Collection<TaskKey> keys, TaskState state, boolean derived, String reason) {
        if (!keys.isEmpty()) {
            TaskKey.bind(session.update(END), keys)
                    .bind("state", state.word())
                    .bind("derived", derived)
                    .bind("reason", StorableText.reason(reason))
                    .execute();
            boolean ownState = state != TaskState.REMOVED && state != TaskState.UPSTREAM_FAILED;
            stopAttempts(session, keys, ownState ? state : TaskState.FAILED, reason);
        }
    }

    /** Makes them wait for their turn again, with all their retries. */
    static void reset(StoreSession session, Collection<TaskKey> keys, String reason) {
        if (!keys.isEmpty()) {
            TaskKey.bind(session.update(RESET), keys).execute();
            stopAttempts(session, keys, TaskState.FAILED, reason);
        }
    }

    /** Makes mapped tasks take their state from their items again. */
    static void followItems(StoreSession session, Collection<TaskKey> keys) {
        if (!keys.isEmpty()) {
            TaskKey.bind(session.update(FOLLOW_ITEMS), keys).execute();
        }
    }

    /** Says why a task still waits. */
    static void explain(StoreSession session, TaskKey key, String reason) {
        TaskKey.bind(session.update(EXPLAIN), List.of(key))
                .bind("reason", reason)
                .execute();
    }

    private static void stopAttempts(StoreSession session, Collection<TaskKey> keys, TaskState state, String reason) {
        int stopped = TaskKey.bind(session.update(STOP_ATTEMPTS), keys)
                .bind("state", state.word())
                .bind("reason", StorableText.reason(reason))
                .execute();
        if (stopped > 0) {
            session.signal(Channel.STOP);
        }
    }

    private static ResultRow.Reader<Row> row() {
        return row -> new Row(
                TaskKey.read(row),
                row.word("state", TaskState.class),
                row.flag("derived"),
                row.integer("items"),
                row.flag("started"));
    }
}
