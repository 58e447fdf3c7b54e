package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.NoticeEvent;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.util.Optional;

/** Tells of an attempt that has ended, if its task asks for that. */
final class TaskNotices {
    private static final String ATTEMPT = """
            SELECT r.version_id, r.dag_id, r.run_id, r.data_interval_start, r.data_interval_end,
                   a.task_id, a.try_number, a.reason, a.ended_at
            FROM scheduler.attempt a JOIN scheduler.run r ON r.id = a.run WHERE a.id = :attempt""";

    private record Told(long versionId, ObjectNode body) {}

    private TaskNotices() {}

    static void announce(StoreSession session, AttemptEnd ending, AttemptVerdict verdict) {
        eventOf(verdict, ending.dag().service())
                .filter(event ->
                        !ending.dag().recipients(ending.taskId(), event).isEmpty())
                .ifPresent(event -> {
                    Told told = session.query(ATTEMPT)
                            .bind("attempt", ending.attemptId())
                            .map(ResultRow.mapper(
                                    row -> new Told(row.whole("version_id"), body(row, event, verdict.taskState()))))
                            .one();
                    NoticeQueue.add(session, told.versionId, ending.taskId(), event, told.body);
                });
    }

    /** A service is restarted without end, so only the first of its failures in a row is told. */
    static Optional<NoticeEvent> eventOf(AttemptVerdict verdict, boolean service) {
        if (verdict.taskState() == TaskState.UP_FOR_RETRY) {
            return service && verdict.tally().failures() > 1 ? Optional.empty() : Optional.of(NoticeEvent.RETRY);
        }
        if (verdict.taskState() == TaskState.FAILED) {
            return Optional.of(NoticeEvent.FAILURE);
        }
        return verdict.taskState() == TaskState.SUCCESS ? Optional.of(NoticeEvent.SUCCESS) : Optional.empty();
    }

    private static ObjectNode body(ResultRow row, NoticeEvent event, TaskState state) throws SQLException {
        String reason = row.textOrNull("reason");
        String outcome = switch (event) {
            case FAILURE -> "failed";
            case RETRY -> "will be tried again";
            case SUCCESS -> "succeeded";
            case DEADLINE -> throw new IllegalArgumentException("a task has no deadline");
        };
        return Json.MAPPER
                .createObjectNode()
                .put(
                        "text",
                        "Task " + row.text("task_id") + " of " + row.text("dag_id") + " " + outcome
                                + (reason == null ? "" : " (" + reason + ")"))
                .put("dag_id", row.text("dag_id"))
                .put("dag_run_id", row.text("run_id"))
                .put("task_id", row.text("task_id"))
                .put("try_number", row.integer("try_number"))
                .put("state", state.word())
                .put("reason", reason)
                .put("data_interval_start", row.instant("data_interval_start").toString())
                .put("data_interval_end", row.instant("data_interval_end").toString())
                .put("end_date", row.instant("ended_at").toString());
    }
}
