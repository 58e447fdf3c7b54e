package io.twolane.scheduler.control;

import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.StoreSession;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a {@link TaskChoice} comes to in one run.
 *
 * @param instances the items of a mapped task stand in its place
 * @param keys the same, but a mapped task stands for its items if the choice is of the task and leaves none out
 */
record ChosenTasks(RunView run, List<TaskView> instances, Set<TaskKey> keys) {
    static ChosenTasks of(StoreSession session, RunView run, TaskChoice choice) {
        Set<String> whole = choice.wholeTasks(run.version().dag().graph());
        List<TaskView> rows = new ArrayList<>(TaskLists.withItems(session, run, whole));
        choice.items().stream()
                .filter(item -> !whole.contains(item.taskId()))
                .sorted(Comparator.comparing(TaskChoice.Item::taskId).thenComparingInt(TaskChoice.Item::mapIndex))
                .forEach(item -> TaskLists.find(session, run.dagId(), run.runId(), item.taskId(), item.mapIndex())
                        .ifPresent(rows::add));
        List<TaskView> instances = rows.stream()
                .filter(row -> isInstance(row) && choice.states().contains(row.state()))
                .toList();
        Map<String, Long> counts =
                instances.stream().collect(Collectors.groupingBy(TaskView::taskId, Collectors.counting()));
        Set<String> complete = rows.stream()
                .filter(row -> row.items() > 0 && row.items() == counts.getOrDefault(row.taskId(), 0L))
                .map(TaskView::taskId)
                .collect(Collectors.toSet());
        Set<TaskKey> keys = new HashSet<>();
        instances.forEach(row ->
                keys.add(complete.contains(row.taskId()) ? TaskKey.whole(run.key(), row.taskId()) : row.rowKey()));
        return new ChosenTasks(run, instances, keys);
    }

    /** The chosen tasks as they are after a change, which may have given a mapped task other items. */
    List<TaskView> readAgain(StoreSession session) {
        Set<String> ids = keys.stream().map(TaskKey::taskId).collect(Collectors.toSet());
        TaskKey only = keys.size() == 1 ? keys.iterator().next() : null;
        List<TaskView> rows = only != null && only.isItem()
                ? List.of(TaskLists.get(session, run.dagId(), run.runId(), only.taskId(), only.mapIndex()))
                : TaskLists.withItems(session, run, ids);
        return rows.stream()
                .filter(ChosenTasks::isInstance)
                .filter(row -> keys.contains(row.rowKey()) || keys.contains(TaskKey.whole(run.key(), row.taskId())))
                .toList();
    }

    private static boolean isInstance(TaskView row) {
        return row.items() == 0 && row.state() != TaskState.REMOVED;
    }
}
