package io.twolane.scheduler.dag;

import io.twolane.scheduler.value.ValueNames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A DAG's tasks and the dependencies between them. */
public final class TaskGraph {
    private final Map<String, Task> tasks = new LinkedHashMap<>();
    private final Map<String, List<String>> downstream = new HashMap<>();
    private final Map<String, Integer> positions = new HashMap<>();
    private final Map<String, List<String>> listSources = new HashMap<>();
    private final Set<String> listNames = new HashSet<>();
    private final List<Task> sorted;
    private final List<TaskGroup> groups;
    private final @Nullable Integer maxActiveTasks;
    private final List<String> ownKeys;
    private final boolean hasTeardown;
    private final boolean dependsOnPast;

    /** Refuses a cycle, and a list that no earlier task can give. */
    TaskGraph(
            Map<String, Task> written,
            List<TaskGroup> groups,
            @Nullable Integer maxActiveTasks,
            Collection<String> ownKeys) {
        this.groups = List.copyOf(groups);
        this.maxActiveTasks = maxActiveTasks;
        this.ownKeys = List.copyOf(ownKeys);
        this.hasTeardown = written.values().stream().anyMatch(Task::isTeardown);
        this.dependsOnPast =
                written.values().stream().anyMatch(task -> task.flow().dependsOnPast());
        sort(written);
        this.sorted = List.copyOf(tasks.values());
        sorted.forEach(this::findListSources);
    }

    /** Every task, each after those that it depends on. */
    public List<Task> tasks() {
        return sorted;
    }

    /** Every group, each after the one that it is in. */
    public List<TaskGroup> groups() {
        return groups;
    }

    /** The ids of the tasks in a group and in the groups inside it. */
    public List<String> tasksIn(String group) {
        Set<String> inside = new HashSet<>(Set.of(group));
        for (TaskGroup inner : groups) {
            if (inside.contains(inner.parent())) {
                inside.add(inner.id());
            }
        }
        return sorted.stream()
                .filter(task -> inside.contains(task.group()))
                .map(Task::id)
                .toList();
    }

    /** How many tasks of one run may run at once. */
    public @Nullable Integer maxActiveTasks() {
        return maxActiveTasks;
    }

    /** What {@link OwnKeys} said when this was read. */
    public List<String> ownKeys() {
        return ownKeys;
    }

    public boolean hasTeardown() {
        return hasTeardown;
    }

    /** Whether any of the tasks does. */
    public boolean dependsOnPast() {
        return dependsOnPast;
    }

    /** Its place among {@link #tasks}, from 1. */
    public int position(String id) {
        return Objects.requireNonNull(positions.get(id), id);
    }

    /** The earlier tasks that may pass on a mapped task's list. There can be two, since names and keys may hold "_". */
    public List<String> listSources(Task task) {
        return listSources.getOrDefault(task.id(), List.of());
    }

    /** Whether a mapped task runs over the value that a task passes on under this key. */
    public boolean isRunOver(String id, String key) {
        return !listNames.isEmpty() && listNames.contains(ValueNames.of("value_" + id + "_", key));
    }

    /** Whether the task's failure is the run's. Teardown tasks are left out, so that their success hides nothing. */
    boolean decidesRun(Task task) {
        if (task.isTeardown()) {
            return task.flow().failsRun() || sorted.stream().allMatch(Task::isTeardown);
        }
        return directlyAfter(task.id()).stream().map(this::task).allMatch(Task::isTeardown);
    }

    public boolean has(String id) {
        return tasks.containsKey(id);
    }

    public Task task(String id) {
        return Objects.requireNonNull(tasks.get(id), id);
    }

    public List<String> directlyAfter(String id) {
        return List.copyOf(downstream.getOrDefault(id, List.of()));
    }

    /** The tasks that depend on these, directly or not. */
    public Set<String> downstreamOf(Collection<String> ids) {
        return reach(ids, this::directlyAfter);
    }

    /** The tasks that these depend on, directly or not. */
    public Set<String> upstreamOf(Collection<String> ids) {
        return reach(ids, id -> has(id) ? task(id).after() : List.of());
    }

    static Set<String> reach(Collection<String> from, Function<String, List<String>> neighbours) {
        Set<String> reached = new LinkedHashSet<>();
        Deque<String> open = new ArrayDeque<>(from);
        while (!open.isEmpty()) {
            for (String next : neighbours.apply(open.remove())) {
                if (reached.add(next)) {
                    open.add(next);
                }
            }
        }
        return reached;
    }

    private void sort(Map<String, Task> written) {
        Map<String, Integer> waitsFor = new HashMap<>();
        Deque<String> free = new ArrayDeque<>();
        for (Task task : written.values()) {
            task.after()
                    .forEach(before -> downstream
                            .computeIfAbsent(before, id -> new ArrayList<>())
                            .add(task.id()));
            waitsFor.put(task.id(), task.after().size());
            if (task.after().isEmpty()) {
                free.add(task.id());
            }
        }
        while (!free.isEmpty()) {
            String id = free.remove();
            tasks.put(id, Objects.requireNonNull(written.get(id)));
            positions.put(id, tasks.size());
            for (String next : directlyAfter(id)) {
                if (waitsFor.merge(next, -1, Integer::sum) == 0) {
                    free.add(next);
                }
            }
        }
        if (tasks.size() < written.size()) {
            refuseCycle(written);
        }
    }

    private void findListSources(Task task) {
        ForEach forEach = task.flow().forEach();
        String name = forEach == null ? null : forEach.valueName();
        if (forEach != null && name != null && name.startsWith("value_")) {
            List<String> sources = upstreamOf(List.of(task.id())).stream()
                    .filter(forEach::mayComeFrom)
                    .toList();
            if (sources.isEmpty()) {
                throw task.definition()
                        .get("for_each")
                        .error("no task before '" + task.id() + "' can pass on " + name
                                + "; name that task in 'after'");
            }
            listSources.put(task.id(), sources);
            listNames.add(name);
        }
    }

    /** Each task left unsorted waits for another such task, so walking back through them comes round. */
    private void refuseCycle(Map<String, Task> written) {
        List<String> path = new ArrayList<>();
        String id = firstUnsorted(written.keySet());
        while (!path.contains(id)) {
            path.add(id);
            id = firstUnsorted(Objects.requireNonNull(written.get(id)).after());
        }
        String cycle = String.join(" after ", path.subList(path.indexOf(id), path.size())) + " after " + id;
        throw Objects.requireNonNull(written.get(id)).definition().get("after").error("tasks form a cycle: " + cycle);
    }

    private String firstUnsorted(Collection<String> ids) {
        return ids.stream().filter(id -> !has(id)).findFirst().orElseThrow();
    }
}
