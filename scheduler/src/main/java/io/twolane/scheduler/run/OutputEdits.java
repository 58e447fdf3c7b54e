package io.twolane.scheduler.run;

import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.util.LinkedHashMap;
import java.util.Map;

/** A person's changes to the values that a task has passed on. The caller holds the DAG's lock. */
public final class OutputEdits {
    private static final String ROW = " WHERE run = :run AND map_index = :index AND task_id = :task";
    private static final String READ = "SELECT outputs FROM scheduler.task" + ROW + " FOR UPDATE";
    private static final String WRITE = "UPDATE scheduler.task SET outputs = :outputs, short_outputs = :short" + ROW;

    private OutputEdits() {}

    public static Map<String, String> read(StoreSession session, TaskKey task) {
        Map<String, String> values = new LinkedHashMap<>();
        session.query(READ)
                .bind("run", task.run())
                .bind("index", task.mapIndex())
                .bind("task", task.taskId())
                .map(ResultRow.mapper(row -> row.json("outputs")))
                .one()
                .forEachEntry((key, value) -> values.put(key, value.asText()));
        return values;
    }

    public static void write(StoreSession session, TaskKey task, Map<String, String> values) {
        session.update(WRITE)
                .bind("run", task.run())
                .bind("index", task.mapIndex())
                .bind("task", task.taskId())
                .bind("outputs", StoredOutputs.all(values))
                .bind("short", StoredOutputs.withoutLong(values))
                .execute();
    }

    /** Makes the lists of a mapped task anew from its items' values. Returns false if they are too large. */
    public static boolean gatherAgain(StoreSession session, TaskKey mapped) {
        write(session, mapped, Map.of());
        return ItemValues.gather(session, mapped);
    }
}
