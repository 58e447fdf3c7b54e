package io.twolane.server.airflow;

import io.twolane.database.Json;
import io.twolane.scheduler.control.Page;
import io.twolane.server.access.AuditEvents;
import io.twolane.server.http.Auditor;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the audit log, as Airflow writes an event.
 *
 * @param extra an {@link Extra}, as JSON text
 */
record EventLogResponse(
        long eventLogId,
        Instant when,
        String event,
        String owner,
        @Nullable String dagId,
        @Nullable String dagDisplayName,
        @Nullable String runId,
        @Nullable String taskId,
        @Nullable String taskDisplayName,
        @Nullable Integer mapIndex,
        String extra,
        @Nullable Integer tryNumber,
        @Nullable Instant logicalDate) {

    record Collection(List<EventLogResponse> eventLogs, long totalEntries) {}

    /** What Airflow has no field for. The status tells a change from a refused attempt at one. */
    private record Extra(int status, String target, String address, Map<String, Object> detail) {}

    static EventLogResponse of(AuditEvents.Event event) {
        Auditor.Entry entry = event.entry();
        return new EventLogResponse(
                event.id(),
                event.time(),
                entry.action(),
                entry.user(),
                event.dagId(),
                event.dagId(),
                event.runId(),
                event.taskId(),
                event.taskId(),
                event.mapIndex(),
                Json.write(new Extra(entry.status(), entry.target(), entry.address(), entry.detail())),
                /* tryNumber= */ null,
                /* logicalDate= */ null);
    }

    static Collection of(Page<AuditEvents.Event> page) {
        return new Collection(page.items().stream().map(EventLogResponse::of).toList(), page.total());
    }
}
