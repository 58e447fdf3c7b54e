package io.twolane.scheduler.dag;

import io.twolane.config.Place;
import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.TaskDescription;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Checks the other DAGs that one names. It still loads with such a fault: the other may only be broken for now, and
 * running as it last was.
 */
final class DagReferences {
    private final Map<String, Dag> dags;
    private final Map<String, TaskDescription> types;
    private final List<ImportError> errors;

    DagReferences(Map<String, Dag> dags, Map<String, TaskDescription> types, List<ImportError> errors) {
        this.dags = dags;
        this.types = types;
        this.errors = errors;
    }

    void check(Dag dag) {
        List<Dag> leaders = dag.follows().stream()
                .flatMap(id -> find(id, "the DAG to follow, '" + id + "',", dag.schedulePlace()).stream())
                .toList();
        if (dag.followsAll()) {
            leaders.stream()
                    .filter(leader -> leader.timetable() != null)
                    .max(Comparator.comparing(
                            leader -> RetentionCheck.longestInterval(Objects.requireNonNull(leader.timetable()))))
                    .ifPresent(
                            slowest -> leaders.forEach(leader -> checkRetention(slowest, leader, dag.schedulePlace())));
        }
        for (Task task : dag.graph().tasks()) {
            if (types.get(task.type()) instanceof OtherDagTask type) {
                YamlNode name = task.definition().get("dag");
                find(name.text(), "the DAG '" + name.text() + "'", name.place())
                        .filter(other -> type.needsItsRuns())
                        .ifPresent(other -> checkRetention(dag, other, name.place()));
            }
        }
    }

    private Optional<Dag> find(String id, String subject, Place place) {
        if (!dags.containsKey(id)) {
            errors.add(new ImportError(
                    place, subject + " is unknown or does not load; " + Suggestions.hint(id, dags.keySet())));
        }
        return Optional.ofNullable(dags.get(id));
    }

    private void checkRetention(Dag waiting, Dag needed, Place place) {
        RetentionCheck.fault(waiting, needed).ifPresent(fault -> errors.add(new ImportError(place, fault)));
    }
}
