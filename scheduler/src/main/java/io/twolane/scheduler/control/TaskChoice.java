package io.twolane.scheduler.control;

import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.state.TaskState;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which tasks of a run an operation is for. With neither ids nor items, it is for all.
 *
 * @param ids a mapped task among them stands for all its items
 * @param states only tasks in these states are chosen
 */
public record TaskChoice(
        List<String> ids, Set<Item> items, boolean upstream, boolean downstream, Set<TaskState> states) {
    /** One item of a mapped task. */
    public record Item(String taskId, int mapIndex) {}

    public static TaskChoice all() {
        return of();
    }

    public static TaskChoice of(String... ids) {
        return of(Stream.of(ids).map(id -> new Item(id, TaskKey.WHOLE)).toList());
    }

    public static TaskChoice ofItem(String id, int mapIndex) {
        return of(List.of(new Item(id, mapIndex)));
    }

    /** An entry with the index -1 is a whole task. */
    public static TaskChoice of(List<Item> named) {
        return new TaskChoice(
                named.stream()
                        .filter(one -> one.mapIndex == TaskKey.WHOLE)
                        .map(Item::taskId)
                        .toList(),
                named.stream().filter(one -> one.mapIndex != TaskKey.WHOLE).collect(Collectors.toSet()),
                false,
                false,
                EnumSet.allOf(TaskState.class));
    }

    public TaskChoice withDownstream() {
        return new TaskChoice(ids, items, upstream, true, states);
    }

    public TaskChoice withUpstream() {
        return new TaskChoice(ids, items, true, downstream, states);
    }

    public TaskChoice onlyFailed() {
        return in(Set.of(TaskState.FAILED, TaskState.UPSTREAM_FAILED));
    }

    public TaskChoice onlyRunning() {
        return in(Set.of(TaskState.RUNNING));
    }

    public TaskChoice except(TaskState state) {
        Set<TaskState> others = new HashSet<>(states);
        others.remove(state);
        return in(others);
    }

    /** The tasks that are chosen with all their items, if their states allow. */
    Set<String> wholeTasks(TaskGraph graph) {
        List<String> named = Stream.concat(ids.stream(), items.stream().map(Item::taskId))
                .distinct()
                .toList();
        Set<String> whole = new HashSet<>(ids);
        if (named.isEmpty()) {
            graph.tasks().forEach(task -> whole.add(task.id()));
        }
        if (upstream) {
            whole.addAll(graph.upstreamOf(named));
        }
        if (downstream) {
            whole.addAll(graph.downstreamOf(named));
        }
        whole.removeIf(id -> !graph.has(id));
        return whole;
    }

    private TaskChoice in(Set<TaskState> chosen) {
        return new TaskChoice(ids, items, upstream, downstream, chosen);
    }
}
