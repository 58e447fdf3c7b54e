package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.Suggestions;
import io.twolane.scheduler.dag.ForEach;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import io.twolane.scheduler.value.ValueNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds the list that a mapped task runs over. */
final class ItemList {
    private static final String CONF = "SELECT conf FROM scheduler.run WHERE id = :run";
    private static final String OUTPUTS = """
            SELECT task_id, outputs FROM scheduler.task
            WHERE run = :run AND map_index = -1 AND task_id = ANY(:tasks) ORDER BY position
            """;

    private ItemList() {}

    /** The items, each as JSON. An {@link IllegalArgumentException} says why there is no list. */
    static List<String> read(StoreSession session, StoredRun run, Task task) {
        ForEach forEach = Objects.requireNonNull(task.flow().forEach());
        String name = forEach.valueName();
        if (name == null) {
            return forEach.listed();
        }
        Map<String, JsonNode> values = new LinkedHashMap<>();
        put(values, "param_", run.dag().params());
        put(values, "param_", conf(session, run));
        session.query(OUTPUTS)
                .bind("run", run.id())
                .bindArray("tasks", String.class, run.dag().graph().listSources(task))
                .map(ResultRow.mapper(row -> Map.entry(row.text("task_id"), row.json("outputs"))))
                .forEach(source -> put(values, "value_" + source.getKey() + "_", source.getValue()));
        JsonNode value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("this run has no value '" + name + "' to run over"
                    + (values.isEmpty() ? "" : "; " + Suggestions.hint(name, values.keySet())));
        }
        return forEach.itemsOf(value);
    }

    private static ObjectNode conf(StoreSession session, StoredRun run) {
        return session.query(CONF)
                .bind("run", run.id())
                .map(ResultRow.mapper(row -> row.json("conf")))
                .one();
    }

    private static void put(Map<String, JsonNode> values, String prefix, ObjectNode more) {
        more.properties().forEach(entry -> values.put(ValueNames.of(prefix, entry.getKey()), entry.getValue()));
    }
}
