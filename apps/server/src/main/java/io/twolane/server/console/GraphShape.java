package io.twolane.server.console;

import io.twolane.scheduler.dag.TaskGraph;
import java.util.List;

/**
 * What the grid and the graph need to know of a DAG's tasks.
 *
 * @param tasks each after the ones that it waits for
 */
record GraphShape(List<Node> tasks) {
    /** @param after the tasks that it waits for */
    record Node(String taskId, String type, List<String> after) {}

    static GraphShape of(TaskGraph graph) {
        return new GraphShape(graph.tasks().stream()
                .map(task -> new Node(task.id(), task.type(), task.after()))
                .toList());
    }
}
