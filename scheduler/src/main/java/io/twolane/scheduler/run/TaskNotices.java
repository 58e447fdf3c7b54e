package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.NoticeEvent;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.util.Optional;

/** Tells of a try or a mapped task that has ended, if its task asks for that. */
final class TaskNotices {
    private static final String TASK = """
            SELECT r.version_id, r.dag_id, r.run_id, r.data_interval_start, r.data_interval_end,
                   t.task_id, t.map_index, t.state, t.try_number, t.reason, t.ended_at
            FROM scheduler.task t JOIN scheduler.run r ON r.id = t.run
            WHERE t.run = :run AND t.map_index = :index AND t.task_id = :task""";

    private record Told(long versionId, ObjectNode body) {}

    private TaskNotices() {}

    /** The failure or success of a mapped task is told once, and not for each of what may be thousands of items. */
    static void announce(StoreSession session, AttemptEnd ending, AttemptVerdict verdict) {
        eventOf(verdict, ending.dag().service())
                .filter(event -> event == NoticeEvent.RETRY || !ending.key().isItem())
                .ifPresent(event -> announce(session, ending.dag(), ending.key(), event));
    }

    static void announce(StoreSession session, Dag dag, TaskKey key, NoticeEvent event) {
        if (!dag.recipients(key.taskId(), event).isEmpty()) {
            Told told = session.query(TASK)
                    .bind("run", key.run())
                    .bind("index", key.mapIndex())
                    .bind("task", key.taskId())
                    .map(ResultRow.mapper(row -> new Told(row.whole("version_id"), body(row, key, event))))
                    .one();
            NoticeQueue.add(session, told.versionId, key.taskId(), event, told.body);
        }
    }

    /** A service is restarted without end, so only the first of its failures in a row is told. */
    static Optional<NoticeEvent> eventOf(AttemptVerdict verdict, boolean service) {
        if (verdict.taskState() == TaskState.UP_FOR_RETRY) {
            return service && verdict.tally().failures() > 1 ? Optional.empty() : Optional.of(NoticeEvent.RETRY);
        }
        return eventOf(verdict.taskState());
    }

    static Optional<NoticeEvent> eventOf(TaskState state) {
        if (state == TaskState.FAILED) {
            return Optional.of(NoticeEvent.FAILURE);
        }
        return state == TaskState.SUCCESS ? Optional.of(NoticeEvent.SUCCESS) : Optional.empty();
    }

    private static ObjectNode body(ResultRow row, TaskKey key, NoticeEvent event) throws SQLException {
        String reason = row.textOrNull("reason");
        String outcome = switch (event) {
            case FAILURE -> "failed";
            case RETRY -> "will be tried again";
            case SUCCESS -> "succeeded";
            case DEADLINE -> throw new IllegalArgumentException("a task has no deadline");
        };
        ObjectNode body = Json.MAPPER
                .createObjectNode()
                .put(
                        "text",
                        (key.isItem() ? "Item " + key.mapIndex() + " of task " : "Task ") + key.taskId() + " of "
                                + row.text("dag_id") + " " + outcome + (reason == null ? "" : " (" + reason + ")"))
                .put("dag_id", row.text("dag_id"))
                .put("dag_run_id", row.text("run_id"))
                .put("task_id", key.taskId())
                .put("try_number", row.integer("try_number"))
                .put("state", row.text("state"))
                .put("reason", reason)
                .put("data_interval_start", row.instant("data_interval_start").toString())
                .put("data_interval_end", row.instant("data_interval_end").toString())
                .put("end_date", row.instant("ended_at").toString());
        return key.isItem() ? body.put("map_index", key.mapIndex()) : body;
    }
}
