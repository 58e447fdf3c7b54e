package io.twolane.scheduler.control;

import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.store.StoreSession;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The queries that give {@link TaskView}s. */
final class TaskLists {
    private static final PagedQuery ROWS = new PagedQuery(
            """
            SELECT task.run, task.key, task.task_id, task.map_index, task.item, task.items, task.position, task.type,
                task.pool, task.priority, task.state, task.try_number, task.ready_at, task.started_at, task.ended_at,
                task.worker, task.reason, task.note,
                task.key AS id, task.type AS operator, task.started_at AS start_date,
                task.ended_at AS end_date, extract(epoch FROM task.ended_at - task.started_at) AS duration,
                greatest(run.queued_at, task.started_at, task.ended_at) AS updated_at,
                run.dag_id, run.run_id, run.version_id, run.logical_date, run.run_after,
                run.data_interval_start, run.data_interval_end
            FROM scheduler.task JOIN scheduler.run ON run.id = task.run
            """,
            List.of(
                    "id",
                    "dag_id",
                    "run_id",
                    "task_id",
                    "state",
                    "map_index",
                    "items",
                    "operator",
                    "pool",
                    "try_number",
                    "logical_date",
                    "run_after",
                    "data_interval_start",
                    "data_interval_end",
                    "start_date",
                    "end_date",
                    "updated_at",
                    "duration"),
            Map.of("version_number", Dags.VERSION_NUMBER, "rendered_map_index", SensitiveKeys.maskedInSql("item")),
            "run, position, map_index");

    private TaskLists() {}

    /** As Airflow lists them: the items of a mapped task in its place. */
    static Page<TaskView> instances(StoreSession session, Selection selection) {
        return ROWS.page(session, selection.where("items", 0), row -> TaskView.read(session, row));
    }

    /** One for each task, mapped or not. */
    static List<TaskView> ofRun(StoreSession session, RunView run) {
        return list(session, in(run.dagId(), run.runId()).where("map_index", TaskKey.WHOLE));
    }

    /** These tasks and their items. */
    static List<TaskView> withItems(StoreSession session, RunView run, Collection<String> ids) {
        return list(session, in(run.dagId(), run.runId()).where("task_id", FilterOperator.ONE_OF, ids));
    }

    static Optional<TaskView> find(StoreSession session, String dagId, String runId, String taskId, int mapIndex) {
        return list(session, in(dagId, runId).where("task_id", taskId).where("map_index", mapIndex)).stream()
                .findFirst();
    }

    static TaskView get(StoreSession session, String dagId, String runId, String taskId, int mapIndex) {
        return find(session, dagId, runId, taskId, mapIndex)
                .orElseThrow(() -> SchedulerException.notFound(
                        mapIndex == TaskKey.WHOLE
                                ? "The run '" + Runs.get(session, dagId, runId).runId() + "' has no task '" + taskId
                                        + "'"
                                : "The task '"
                                        + get(session, dagId, runId, taskId, TaskKey.WHOLE)
                                                .taskId() + "' has no map index " + mapIndex));
    }

    private static Selection in(String dagId, String runId) {
        return Selection.ALL.where("dag_id", dagId).where("run_id", runId);
    }

    private static List<TaskView> list(StoreSession session, Selection selection) {
        return ROWS.list(session, selection, row -> TaskView.read(session, row));
    }
}
