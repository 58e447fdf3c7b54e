package io.twolane.scheduler.dag;

import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a DAG's tasks and groups, and turns each {@code after} into dependencies between tasks. */
final class TaskTree {
    /** A task or a group, with the ids of the groups around it, the outermost first. */
    private record Entry(String id, List<String> around, YamlNode node, List<Task> tasks) {}

    private record Link(Entry before, Entry later) {
        long depth() {
            return before.around.stream().filter(later.around::contains).count();
        }
    }

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final List<TaskGroup> groups = new ArrayList<>();
    private final Map<String, Set<String>> after = new HashMap<>();

    private TaskTree() {}

    static TaskGraph read(YamlNode tasks, TaskParser parser, @Nullable Integer maxActiveTasks) {
        TaskTree tree = new TaskTree();
        List<Task> all = tree.add(tasks, List.of(), parser);
        // A group's first and last tasks are known only once the links inside it are, so the deepest come first.
        tree.entries.values().stream()
                .flatMap(entry -> entry.node.get("after").items().stream().map(name -> tree.link(name, entry)))
                .sorted(Comparator.comparingLong(Link::depth).reversed())
                .forEachOrdered(tree::join);
        Map<String, Task> linked = new LinkedHashMap<>();
        all.forEach(task -> linked.put(task.id(), task.withAfter(List.copyOf(tree.before(task)))));
        return new TaskGraph(linked, tree.groups, maxActiveTasks, parser.ownKeys());
    }

    private List<Task> add(YamlNode written, List<String> around, TaskParser parser) {
        if (written.entries().isEmpty()) {
            throw written.error("'tasks' must hold at least one task");
        }
        String group = around.isEmpty() ? null : around.get(around.size() - 1);
        List<Task> all = new ArrayList<>();
        written.entries().forEach((name, node) -> {
            String id = Ids.checked(group == null ? name : group + "." + Ids.checked(name, node), node);
            List<Task> tasks;
            if (node.has("tasks") && !node.has("type")) {
                node.allowing("description", "after", "default_args", "tasks");
                groups.add(new TaskGroup(
                        id,
                        group,
                        node.get("description").optional(YamlNode::text).orElse(null)));
                List<String> inner =
                        Stream.concat(around.stream(), Stream.of(id)).toList();
                tasks = add(node.get("tasks"), inner, parser.within(node));
            } else {
                tasks = List.of(parser.parse(id, group, node));
            }
            if (entries.putIfAbsent(id, new Entry(id, around, node, tasks)) != null) {
                throw node.error("there is already a task or group '" + id + "'");
            }
            all.addAll(tasks);
        });
        return all;
    }

    /** A name is looked for in the entry's own group first, and then in each group around that. */
    private Link link(YamlNode name, Entry later) {
        Entry before = entries.get(name.text());
        for (String group : later.around) {
            Entry nearer = entries.get(group + "." + name.text());
            before = nearer == null || (nearer.id.equals(later.id) && before != null) ? before : nearer;
        }
        if (before == null) {
            throw name.error("task '" + later.id + "' comes after unknown task '" + name.text() + "'; "
                    + Suggestions.hint(name.text(), entries.keySet()));
        }
        if (later.around.contains(before.id) || before.around.contains(later.id)) {
            throw name.error("'" + later.id + "' cannot come after '" + before.id + "', since one is inside the other");
        }
        return new Link(before, later);
    }

    private void join(Link link) {
        List<String> last = last(link.before.tasks);
        Set<String> inside = ids(link.later.tasks);
        link.later.tasks.stream()
                .filter(task -> inside.size() == 1 || before(task).stream().noneMatch(inside::contains))
                .forEach(task -> before(task).addAll(last));
    }

    /** As in Airflow, what follows a group does not wait for its teardown tasks, whose success would hide a failure. */
    private List<String> last(List<Task> tasks) {
        List<Task> work = tasks.stream().filter(task -> !task.isTeardown()).toList();
        List<Task> counted = work.isEmpty() ? tasks : work;
        Set<String> last = ids(counted);
        if (counted.size() > 1) {
            counted.forEach(task -> before(task).forEach(last::remove));
        }
        return List.copyOf(last);
    }

    private Set<String> before(Task task) {
        return Objects.requireNonNull(after.computeIfAbsent(task.id(), id -> new LinkedHashSet<>()));
    }

    private static Set<String> ids(List<Task> tasks) {
        return new LinkedHashSet<>(tasks.stream().map(Task::id).toList());
    }
}
