package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.NoticeEvent;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.util.List;
import java.util.Map;

/** Gives a mapped task a row for each item of its list. An item that it already had keeps its tries and logs. */
final class ItemExpansion {
    private static final String BEGUN = """
            SELECT run, task_id, map_index, item FROM scheduler.task
            WHERE run = :run AND task_id = :task AND item IS NOT NULL AND state NOT IN ('none', 'removed')
            """;

    /** Another value at the same index is other work, so it gets another idempotency key. */
    private static final String ADD = """
            INSERT INTO scheduler.task AS task (run, task_id, map_index, item, position, type, pool, priority,
                run_limit, item_limit, state, ready_at)
            SELECT run, task_id, place - 1, given.item, position, type, pool, priority,
                run_limit, item_limit, 'scheduled', scheduler.clock()
            FROM scheduler.task, unnest(:items) WITH ORDINALITY AS given (item, place)
            WHERE run = :run AND map_index = -1 AND task_id = :task
            ON CONFLICT (run, map_index, task_id) DO UPDATE
            SET key = CASE task.item WHEN excluded.item THEN task.key ELSE excluded.key END, item = excluded.item,
                state = 'scheduled', ready_at = excluded.ready_at, derived = false, reason = NULL, started_at = NULL,
                ended_at = NULL, failures = 0, losses = 0, outputs = NULL, short_outputs = NULL
            WHERE task.state IN ('none', 'removed')
            """;

    private static final String START = """
            UPDATE scheduler.task SET state = 'running', reason = NULL, started_at = scheduler.clock()
            WHERE run = :run AND map_index = -1 AND task_id = :task
            """;
    private static final String COUNT =
            "UPDATE scheduler.task SET items = :items WHERE run = :run AND map_index = -1 AND task_id = :task";

    private ItemExpansion() {}

    /** Schedules the items. A task with no list to run over ends instead. */
    static void expand(StoreSession session, StoredRun run, Task task) {
        TaskKey key = TaskKey.whole(run.id(), task.id());
        List<String> items;
        try {
            items = ItemList.read(session, run, task);
        } catch (IllegalArgumentException e) {
            keep(session, key, 0);
            TaskRows.end(session, List.of(key), TaskState.FAILED, false, String.valueOf(e.getMessage()));
            TaskNotices.announce(session, run.dag(), key, NoticeEvent.FAILURE);
            return;
        }
        keep(session, key, items.size());
        session.update(START).bind("run", key.run()).bind("task", key.taskId()).execute();
        if (items.isEmpty()) {
            TaskRows.end(session, List.of(key), TaskState.SKIPPED, true, "its list is empty");
            return;
        }
        List<TaskKey> changed = session.query(BEGUN)
                .bind("run", key.run())
                .bind("task", key.taskId())
                .map(ResultRow.mapper(row -> Map.entry(TaskKey.read(row), row.text("item"))))
                .filter(had -> !had.getValue().equals(items.get(had.getKey().mapIndex())))
                .map(Map.Entry::getKey)
                .list();
        TaskRows.reset(session, changed, "the list has another item here now");
        session.update(ADD)
                .bind("run", key.run())
                .bind("task", key.taskId())
                .bindArray("items", String.class, items)
                .execute();
    }

    /** Says how many items the task has, and removes those beyond. */
    static void keep(StoreSession session, TaskKey task, int items) {
        List<TaskKey> beyond = TaskRows.keys(
                TaskRows.items(session, task.run(), List.of(task.taskId())),
                item -> item.key().mapIndex() >= items);
        TaskRows.end(session, beyond, TaskState.REMOVED, false, "the task no longer has this item");
        session.update(COUNT)
                .bind("run", task.run())
                .bind("task", task.taskId())
                .bind("items", items)
                .execute();
    }
}
