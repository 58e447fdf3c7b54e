package io.twolane.scheduler.dag;

import io.twolane.config.ConfigException;
import io.twolane.config.Place;
import io.twolane.config.Suggestions;
import io.twolane.scheduler.task.TaskDescription;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns sources into DAGs, checking each against the task types and against the others. */
public final class DagLoader {
    private final Map<String, TaskDescription> types = new TreeMap<>();

    /** What the last load made of each sound source, so that an edit costs one file's parsing. */
    private Map<DagSource, Dag> parsed = Map.of();

    public DagLoader(Collection<? extends TaskDescription> descriptions) {
        descriptions.forEach(description -> types.put(description.name(), description));
    }

    /** Of two DAGs with one id, a generated one wins, and then one whose file is named after it. */
    public synchronized LoadedDags load(DagSources generated, DagSources written) {
        List<ImportError> errors = new ArrayList<>(generated.and(written).errors());
        List<Dag> candidates = parse(generated.sources(), errors);
        parse(written.sources(), errors).stream()
                .sorted(Comparator.comparing(
                        dag -> !dag.id().equals(dag.source().stem())))
                .forEach(candidates::add);
        parsed = candidates.stream().collect(Collectors.toMap(Dag::source, dag -> dag, (first, same) -> first));
        Map<String, Dag> dags = new LinkedHashMap<>();
        for (Dag dag : candidates) {
            Dag first = dags.putIfAbsent(dag.id(), dag);
            if (first != null) {
                errors.add(new ImportError(
                        new Place(dag.source().file(), 1),
                        "the DAG '" + dag.id() + "' is already defined by "
                                + first.source().file()));
            }
        }
        List<Dag> sound = new ArrayList<>();
        for (Dag dag : dags.values()) {
            if (followsItself(dag, dags)) {
                errors.add(new ImportError(
                        dag.schedulePlace(), "DAGs form a cycle: a run of '" + dag.id() + "' would lead to another"));
            } else {
                sound.add(dag);
                new DagReferences(dags, types, errors).check(dag);
            }
        }
        return new LoadedDags(List.copyOf(sound), List.copyOf(errors));
    }

    private List<Dag> parse(List<DagSource> sources, List<ImportError> errors) {
        List<Dag> dags = new ArrayList<>();
        for (DagSource source : sources) {
            try {
                Dag dag = parsed.get(source);
                if (dag == null) {
                    dag = DagParser.parse(source, this::hasOwnKey);
                    dag.graph().tasks().forEach(this::check);
                }
                dags.add(dag);
            } catch (ConfigException e) {
                errors.add(ImportError.of(e));
            }
        }
        return dags;
    }

    private boolean hasOwnKey(String type, String key) {
        TaskDescription description = types.get(type);
        try {
            return description != null && description.keys().contains(key);
        } catch (RuntimeException | LinkageError e) {
            // The check of the task meets the same fault, and reports it.
            return false;
        }
    }

    private void check(Task task) {
        TaskDescription type = types.get(task.type());
        if (type == null) {
            throw task.definition()
                    .get("type")
                    .error("unknown task type '" + task.type() + "'; " + Suggestions.hint(task.type(), types.keySet()));
        }
        try {
            task.definition()
                    .allowing(Stream.concat(
                                    TaskParser.KEYS.stream(),
                                    type.keys().stream().sorted())
                            .toList());
            type.check(task.definition());
        } catch (ConfigException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            throw task.definition().error("the task type '" + task.type() + "' could not check this task: " + e);
        }
    }

    private static boolean followsItself(Dag dag, Map<String, Dag> dags) {
        return TaskGraph.reach(List.of(dag.id()), id -> {
                    Dag other = dags.get(id);
                    return other == null ? List.of() : other.follows();
                })
                .contains(dag.id());
    }
}
