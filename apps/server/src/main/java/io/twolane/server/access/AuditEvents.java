package io.twolane.server.access;

import com.fasterxml.jackson.core.type.TypeReference;
import io.twolane.database.Database;
import io.twolane.database.Json;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.PagedQuery;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.server.http.Auditor;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The audit log, with the DAG, run and task that each entry is about. */
public final class AuditEvents {
    /** The ids are in the request's path, where a client may have encoded a run id's punctuation, or in the detail. */
    private static final PagedQuery EVENTS = new PagedQuery(
            """
            SELECT id, time, user_name, action, target, CAST(detail AS text) AS detail, status, address,
                coalesce(substring(path FROM '^/api/v2/dags/([^/]+)'),
                    substring(CAST(detail AS text) FROM '"dag_id":"([^"]+)"')) AS dag_id,
                coalesce(substring(path FROM '^/api/v2/dags/[^/]+/dagRuns/([^/]+)'),
                    substring(CAST(detail AS text) FROM '"(?:dag_)?run_id":"([^"]+)"')) AS run_id,
                substring(path FROM '^/api/v2/dags/.*/taskInstances/([^/]+)') AS task_id,
                CAST(coalesce(substring(path FROM '^/api/v2/dags/.*/taskInstances/[^/]+/([0-9]{1,9})$'),
                    substring(CAST(detail AS text) FROM '"map_index":([0-9]{1,9})[,}]')) AS int) AS map_index
            FROM (
                SELECT *, regexp_replace(regexp_replace(regexp_replace(
                    target, '%3A', ':', 'gi'), '%2B', '+', 'gi'), '%7E', '~', 'gi') AS path
                FROM access.audit
            ) AS entry
            """,
            List.of("id", "dag_id", "run_id", "task_id", "map_index"),
            Map.of(
                    "event_log_id",
                    "id",
                    "when",
                    "time",
                    "dttm",
                    "time",
                    "event",
                    "action",
                    "owner",
                    "user_name",
                    "extra",
                    "detail"),
            "id");

    /** An entry, and what it is about. */
    public record Event(
            long id,
            Instant time,
            Auditor.Entry entry,
            @Nullable String dagId,
            @Nullable String runId,
            @Nullable String taskId,
            @Nullable Integer mapIndex) {}

    private final Jdbi jdbi;

    public AuditEvents(Database database) {
        this.jdbi = database.jdbi();
    }

    /** A selection names fields as Airflow's event log does. */
    public Page<Event> list(Selection selection) {
        return jdbi.withHandle(handle -> EVENTS.page(handle::createQuery, selection, AuditEvents::read));
    }

    private static Event read(ResultRow row) throws SQLException {
        Map<String, Object> detail = Json.read(row.text("detail"), new TypeReference<>() {});
        String mapIndex = row.textOrNull("map_index");
        return new Event(
                row.whole("id"),
                row.instant("time"),
                new Auditor.Entry(
                        row.text("user_name"),
                        row.text("action"),
                        row.text("target"),
                        detail,
                        row.integer("status"),
                        row.text("address")),
                row.textOrNull("dag_id"),
                row.textOrNull("run_id"),
                row.textOrNull("task_id"),
                mapIndex == null ? null : Integer.valueOf(mapIndex));
    }
}
