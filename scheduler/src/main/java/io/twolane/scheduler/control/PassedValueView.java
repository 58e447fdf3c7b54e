package io.twolane.scheduler.control;

import io.twolane.scheduler.store.ResultRow;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A value that a task has passed on, without the value itself.
 *
 * @param mapIndex -1 unless the task is an item of a mapped task
 */
public record PassedValueView(
        String dagId,
        String runId,
        String taskId,
        int mapIndex,
        String key,
        Instant passedAt,
        @Nullable Instant logicalDate,
        Instant runAfter) {
    static PassedValueView read(ResultRow row) throws SQLException {
        return new PassedValueView(
                row.text("dag_id"),
                row.text("run_id"),
                row.text("task_id"),
                row.integer("map_index"),
                row.text("key"),
                row.instant("passed_at"),
                row.instantOrNull("logical_date"),
                row.instant("run_after"));
    }
}
