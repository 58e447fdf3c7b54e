package io.twolane.scheduler.run;

import io.twolane.database.Json;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a mapped task passes on: for each key, a JSON list of its items' values, in their order. */
final class ItemValues {
    static final int MAX_BYTES = 16 << 20;

    private static final String PASSED = """
            FROM scheduler.task
            WHERE run = :run AND task_id = :task AND item IS NOT NULL AND state = 'success' AND outputs IS NOT NULL
            """;
    private static final String SIZE = "SELECT coalesce(sum(octet_length(outputs)), 0) " + PASSED;
    private static final String VALUES = "SELECT outputs " + PASSED + " ORDER BY map_index";
    private static final String WRITE = """
            UPDATE scheduler.task SET outputs = :outputs, short_outputs = :short
            WHERE run = :run AND map_index = -1 AND task_id = :task
            """;

    private ItemValues() {}

    /** Returns false, and passes nothing on, if there is too much. */
    static boolean gather(StoreSession session, TaskKey task) {
        long size = session.query(SIZE)
                .bind("run", task.run())
                .bind("task", task.taskId())
                .mapTo(Long.class)
                .one();
        if (size == 0 || size > MAX_BYTES) {
            return size == 0;
        }
        Map<String, List<String>> lists = new LinkedHashMap<>();
        session.query(VALUES)
                .bind("run", task.run())
                .bind("task", task.taskId())
                .map(ResultRow.mapper(row -> row.json("outputs")))
                .forEach(values -> values.properties()
                        .forEach(value -> lists.computeIfAbsent(value.getKey(), key -> new ArrayList<>())
                                .add(value.getValue().asText())));
        Map<String, String> outputs = new LinkedHashMap<>();
        lists.forEach((key, list) -> outputs.put(key, Json.write(list)));
        session.update(WRITE)
                .bind("run", task.run())
                .bind("task", task.taskId())
                .bind("outputs", StoredOutputs.all(outputs))
                .bind("short", StoredOutputs.withoutLong(outputs))
                .execute();
        return true;
    }
}
