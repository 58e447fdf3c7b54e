package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.store.ResultRow;
import java.sql.SQLException;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A task that could be claimed now, if its limits leave room.
 *
 * @param pool null for a service
 * @param runLimit how many tasks of its run may run at once
 * @param itemLimit how many items of its task may run at once
 */
public record ReadyTask(TaskKey key, @Nullable String pool, int priority, int position, int runLimit, int itemLimit) {
    static final int NO_LIMIT = Integer.MAX_VALUE;

    /** The order of the index {@code task_queue}. */
    static final Comparator<ReadyTask> ORDER = Comparator.comparingInt(ReadyTask::priority)
            .reversed()
            .thenComparingLong(task -> task.key.run())
            .thenComparingInt(ReadyTask::position)
            .thenComparingInt(task -> task.key.mapIndex());

    static ReadyTask of(long run, TaskGraph graph, Task task) {
        Integer limit = graph.maxActiveTasks();
        return new ReadyTask(
                TaskKey.whole(run, task.id()),
                task.pool(),
                task.priority(),
                graph.position(task.id()),
                limit == null ? NO_LIMIT : limit,
                NO_LIMIT);
    }

    static ReadyTask read(ResultRow row) throws SQLException {
        return new ReadyTask(
                TaskKey.read(row),
                row.textOrNull("pool"),
                row.integer("priority"),
                row.integer("position"),
                limit(row.integer("run_limit")),
                limit(row.integer("item_limit")));
    }

    /** A null reads as zero. */
    private static int limit(int stored) {
        return stored == 0 ? NO_LIMIT : stored;
    }
}
