package io.twolane.server.access;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Database;
import io.twolane.database.Json;
import io.twolane.server.http.Auditor;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.Instant;
import java.util.List;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.statement.Query;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who changed what, and who tried to. */
final class AuditLog implements Auditor {
    private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
    private static final String RECORD = """
            INSERT INTO access.audit (user_name, action, target, detail, status, address)
            VALUES (:user, :action, :target, CAST(:detail AS json), :status, :address)""";
    private static final String MATCHING = """
            FROM access.audit
            WHERE user_name = coalesce(:user, user_name) AND action = coalesce(:action, action)
              AND time >= coalesce(:from, time) AND time < coalesce(:to, CAST('infinity' AS timestamptz))
              AND (status < 400) = coalesce(:done, status < 400)
              AND (:search = '' OR strpos(lower(concat_ws(' ', user_name, action, target, detail, address)), lower(:search)) > 0)
            """;
    private static final String COUNT = "SELECT count(*) " + MATCHING;
    private static final String LIST = "SELECT * " + MATCHING + "ORDER BY id DESC LIMIT :limit OFFSET :offset";

    record Row(Instant time, String user, String action, String target, JsonNode detail, int status, String address) {}

    record Page(List<Row> rows, long total) {}

    private final Jdbi jdbi;

    AuditLog(Database database) {
        this.jdbi = database.jdbi();
    }

    @Override
    public void record(Entry entry) {
        if (entry.status() == 503) {
            // PostgreSQL may be what is away, and the caller has waited for it once already.
            LOG.warn("Audit: {}", Json.write(entry));
            return;
        }
        try {
            jdbi.useHandle(handle -> handle.createUpdate(RECORD)
                    .bind("user", entry.user())
                    .bind("action", entry.action())
                    .bind("target", entry.target())
                    .bind("detail", Json.write(entry.detail()))
                    .bind("status", entry.status())
                    .bind("address", entry.address())
                    .execute());
        } catch (JdbiException e) {
            // The change has been made, so its answer stands and the entry goes where it still can.
            LOG.warn("Audit: {}", Json.write(entry), e);
        }
    }

    void register(Routes routes) {
        routes.get("/api/audit", Role.ADMIN, "List the audit log, newest first.")
                .query("user", Parameter.Type.STRING, "Only this user's entries.")
                .query("action", Parameter.Type.STRING, "Only this action, such as file.upload.")
                .query("from", Parameter.Type.TIME, "From this time, inclusive.")
                .query("to", Parameter.Type.TIME, "Up to this time, exclusive.")
                .query("done", Parameter.Type.BOOLEAN, "Only what was done, or only what was refused or failed.")
                .query("search", Parameter.Type.STRING, "Text to find in the user, action, target, detail or address.")
                .paged()
                .json(Page.class, this::list);
    }

    private Page list(Request request) {
        return jdbi.withHandle(handle -> new Page(
                matching(handle.createQuery(LIST), request)
                        .bind("limit", request.limit(100, 10_000))
                        .bind("offset", request.offset())
                        .map((row, context) -> new Row(
                                row.getTimestamp("time").toInstant(),
                                row.getString("user_name"),
                                row.getString("action"),
                                row.getString("target"),
                                Json.read(row.getString("detail"), JsonNode.class),
                                row.getInt("status"),
                                row.getString("address")))
                        .list(),
                matching(handle.createQuery(COUNT), request).mapTo(Long.class).one()));
    }

    private static Query matching(Query query, Request request) {
        return query.bind("user", request.query("user").orElse(null))
                .bind("action", request.query("action").orElse(null))
                .bind("search", request.query("search").orElse("").strip())
                .bind("done", request.query().flag("done").orElse(null))
                .bindByType("from", request.time("from").orElse(null), Instant.class)
                .bindByType("to", request.time("to").orElse(null), Instant.class);
    }
}
