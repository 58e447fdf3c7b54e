package io.twolane.server.console;

import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.dag.TaskGroup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the grid and the graph need to know of a DAG's tasks.
 *
 * @param tasks each after the ones that it waits for
 */
record GraphShape(List<Node> tasks, List<TaskGroup> groups) {
    /**
     * A task.
     *
     * @param after the tasks that it waits for
     * @param group the innermost
     */
    record Node(
            String taskId,
            String type,
            List<String> after,
            @Nullable String group,
            boolean isMapped,
            boolean isTeardown) {}

    static GraphShape of(TaskGraph graph) {
        return new GraphShape(
                graph.tasks().stream()
                        .map(task -> new Node(
                                task.id(), task.type(), task.after(), task.group(), task.isMapped(), task.isTeardown()))
                        .toList(),
                graph.groups());
    }
}
