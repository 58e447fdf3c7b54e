package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.TaskStanding;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a running mapped task in step with its items. All the items are read only once, when the last has ended. */
final class MappedTasks {
    private static final String SCHEDULE_CLEARED = """
            UPDATE scheduler.task SET state = 'scheduled', ready_at = scheduler.clock()
            WHERE run = :run AND task_id = :task AND item IS NOT NULL AND state = 'none'
            """;
    private static final String FAILED = """
            SELECT count(*) FILTER (WHERE state IN ('failed', 'upstream_failed')) AS failed, count(*) AS items
            FROM scheduler.task WHERE run = :run AND task_id = :task AND item IS NOT NULL AND state <> 'removed'
            """;
    private static final String END = """
            UPDATE scheduler.task SET state = :state, reason = :reason, ended_at = scheduler.clock()
            WHERE run = :run AND map_index = -1 AND task_id = :task
            """;

    private MappedTasks() {}

    /** Schedules the items that were cleared alone. */
    static void scheduleCleared(StoreSession session, TaskKey task) {
        session.update(SCHEDULE_CLEARED)
                .bind("run", task.run())
                .bind("task", task.taskId())
                .execute();
    }

    /** Ends a task whose items all have, and returns its state. */
    static TaskState end(StoreSession session, TaskKey task, TaskStanding standing) {
        boolean gathered = ItemValues.gather(session, task);
        TaskState state = gathered ? standing.ofItems() : TaskState.FAILED;
        String reason = gathered
                ? reason(session, task, state)
                : "its items pass on more than " + (ItemValues.MAX_BYTES >> 20) + " MB; pass files' names instead";
        session.update(END)
                .bind("run", task.run())
                .bind("task", task.taskId())
                .bind("state", state.word())
                .bind("reason", reason)
                .execute();
        return state;
    }

    /** Ends the items that a task still has from an earlier list, when it ends without running. */
    static void endItems(StoreSession session, TaskKey task, TaskState state, String reason) {
        List<TaskKey> open = TaskRows.keys(
                TaskRows.items(session, task.run(), List.of(task.taskId())),
                item -> !item.state().isTerminal());
        TaskRows.end(session, open, state, true, reason);
    }

    private static @Nullable String reason(StoreSession session, TaskKey task, TaskState state) {
        if (state != TaskState.FAILED) {
            return state == TaskState.SKIPPED ? "all its items were skipped" : null;
        }
        return session.query(FAILED)
                .bind("run", task.run())
                .bind("task", task.taskId())
                .map(ResultRow.mapper(row -> row.integer("failed") + " of " + row.integer("items") + " items failed"))
                .one();
    }
}
