package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.ForEach;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.run.TaskRows.Row;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.StoreSession;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gives a run a row for each task of a DAG version. */
final class RunTasks {
    private static final String INSERT = """
            INSERT INTO scheduler.task AS task (run, run_limit, task_id, type, pool, priority, item_limit, position)
            SELECT :run, CAST(:runLimit AS int), given.*
            FROM unnest(:ids, :types, :pools, :priorities, :itemLimits) WITH ORDINALITY AS given
            """;
    private static final String REPLACE = INSERT + """
            ON CONFLICT (run, map_index, task_id) DO UPDATE
            SET type = excluded.type, pool = excluded.pool, priority = excluded.priority, position = excluded.position,
                run_limit = excluded.run_limit, item_limit = excluded.item_limit,
                state = CASE task.state WHEN 'removed' THEN 'none' ELSE task.state END
            """;
    private static final String COPY_TO_ITEMS = """
            UPDATE scheduler.task
            SET type = whole.type, pool = whole.pool, priority = whole.priority, position = whole.position,
                run_limit = whole.run_limit, item_limit = whole.item_limit
            FROM scheduler.task AS whole
            WHERE task.run = :run AND task.item IS NOT NULL
                AND whole.run = :run AND whole.map_index = -1 AND whole.task_id = task.task_id
            """;
    private static final String MOVE_RUN = """
            UPDATE scheduler.run
            SET version_id = :version, service = :service, timeout = CAST(:timeout AS bigint) * interval '1 ms'
            WHERE id = :run
            """;

    private RunTasks() {}

    static void write(StoreSession session, long run, Dag dag) {
        write(session, INSERT, run, dag.graph());
    }

    static void move(StoreSession session, StoredRun run, long versionId) {
        Dag dag = session.dag(versionId);
        TaskGraph graph = dag.graph();
        List<Row> tasks = TaskRows.tasks(session, run.id());
        Predicate<Row> mapped =
                task -> graph.has(task.id()) && graph.task(task.id()).isMapped();
        TaskRows.keys(tasks, mapped.negate().and(task -> task.items() > 0))
                .forEach(key -> ItemExpansion.keep(session, key, 0));
        String reason = "the DAG no longer has this task";
        TaskRows.end(session, TaskRows.keys(tasks, task -> !graph.has(task.id())), TaskState.REMOVED, false, reason);
        Predicate<Row> reshaped =
                task -> graph.has(task.id()) && !task.state().isTerminal() && mapped.test(task) != (task.items() > 0);
        TaskRows.reset(session, TaskRows.keys(tasks, reshaped), "its for_each has changed");
        write(session, REPLACE, run.id(), graph);
        session.update(COPY_TO_ITEMS).bind("run", run.id()).execute();
        session.update(MOVE_RUN)
                .bind("run", run.id())
                .bind("version", versionId)
                .bind("service", dag.service())
                .bindByType(
                        "timeout", dag.timeout() == null ? null : dag.timeout().toMillis(), Long.class)
                .execute();
    }

    private static void write(StoreSession session, String sql, long run, TaskGraph graph) {
        List<Task> tasks = graph.tasks();
        session.update(sql)
                .bind("run", run)
                .bindByType("runLimit", graph.maxActiveTasks(), Integer.class)
                .bindArray("ids", String.class, tasks.stream().map(Task::id).toList())
                .bindArray("types", String.class, tasks.stream().map(Task::type).toList())
                .bindArray("pools", String.class, tasks.stream().map(Task::pool).toList())
                .bindArray(
                        "priorities",
                        Integer.class,
                        tasks.stream().map(Task::priority).toList())
                .bindArray(
                        "itemLimits",
                        Integer.class,
                        tasks.stream().map(RunTasks::itemLimit).toList())
                .execute();
    }

    private static @Nullable Integer itemLimit(Task task) {
        ForEach forEach = task.flow().forEach();
        return forEach == null ? null : forEach.maxActive();
    }
}
