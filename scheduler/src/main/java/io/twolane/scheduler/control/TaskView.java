package io.twolane.scheduler.control;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.DagVersion;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A task in one run, or one item of a mapped task, as it stands.
 *
 * @param runKey its run's {@link RunView#key}
 * @param mapIndex -1 unless it is an item
 * @param item the start of an item's value, with sensitive keys masked
 * @param items how many items it has, if it is a mapped task; its state then sums up theirs
 * @param tryNumber how many attempts it has had
 * @param pool null for a service
 * @param readyAt since or from when a worker may claim it
 * @param reason why it is in this state, if that needs saying
 */
public record TaskView(
        UUID key,
        long runKey,
        String dagId,
        String runId,
        String taskId,
        int mapIndex,
        @Nullable String item,
        int items,
        DagVersion version,
        String type,
        TaskState state,
        int tryNumber,
        @Nullable String pool,
        int priority,
        @Nullable Instant logicalDate,
        Instant runAfter,
        @Nullable Instant readyAt,
        @Nullable Instant startedAt,
        @Nullable Instant endedAt,
        @Nullable String worker,
        @Nullable String reason,
        @Nullable String note) {
    private static final int MAX_SHOWN = 250;

    public int retries() {
        var graph = version.dag().graph();
        return graph.has(taskId) ? graph.task(taskId).retries().count() : 0;
    }

    TaskKey rowKey() {
        return new TaskKey(runKey, taskId, mapIndex);
    }

    static TaskView read(StoreSession session, ResultRow row) throws SQLException {
        return new TaskView(
                row.uuid("key"),
                row.whole("run"),
                row.text("dag_id"),
                row.text("run_id"),
                row.text("task_id"),
                row.integer("map_index"),
                shown(row.textOrNull("item")),
                row.integer("items"),
                session.version(row.whole("version_id")),
                row.text("type"),
                row.word("state", TaskState.class),
                row.integer("try_number"),
                row.textOrNull("pool"),
                row.integer("priority"),
                row.instantOrNull("logical_date"),
                row.instant("run_after"),
                row.instantOrNull("ready_at"),
                row.instantOrNull("started_at"),
                row.instantOrNull("ended_at"),
                row.textOrNull("worker"),
                row.textOrNull("reason"),
                row.textOrNull("note"));
    }

    private static @Nullable String shown(@Nullable String json) {
        if (json == null) {
            return null;
        }
        JsonNode item = SensitiveKeys.masked(
                        Json.MAPPER.createObjectNode().set("item", Json.read(json, JsonNode.class)))
                .path("item");
        String text = item.isTextual() ? item.textValue() : Json.write(item);
        return text.codePointCount(0, text.length()) > MAX_SHOWN
                ? text.substring(0, text.offsetByCodePoints(0, MAX_SHOWN - 1)) + "…"
                : text;
    }
}
