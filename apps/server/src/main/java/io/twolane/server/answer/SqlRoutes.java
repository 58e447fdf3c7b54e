package io.twolane.server.answer;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.feed.SqlTable;
import io.twolane.scheduler.Scheduler;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.CsvAnswer;
import io.twolane.server.http.CsvTimes;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.sql.SqlAnswer;
import io.twolane.serving.sql.SqlQueue;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Read-only SQL over the lake, which a worker runs. */
public final class SqlRoutes {
    private static final int MAX_SQL_CHARS = 100_000;

    record Body(
            @Nullable String sql,
            @Nullable Integer limit,
            @Nullable Integer timeoutSeconds,
            @Nullable String id) {}

    record Table(String name, String feed, String kind) {}

    private final ServingStores serving;
    private final Scheduler scheduler;
    private final SqlClient client;
    private final int maxRows;
    private final int maxSeconds;
    private final long maxDownloadBytes;

    public SqlRoutes(ServingStores serving, Scheduler scheduler, Settings settings) {
        this.serving = serving;
        this.scheduler = scheduler;
        this.client = new SqlClient(serving.database());
        this.maxRows = settings.number(Setting.SQL_MAX_ROWS);
        this.maxSeconds = settings.number(Setting.SQL_TIMEOUT_SECONDS);
        this.maxDownloadBytes = Math.max(1, (long) settings.number(Setting.SQL_MAX_DOWNLOAD_MB) << 20);
    }

    public void register(Routes routes) {
        routes.post("/api/sql", Role.VIEWER, "Run a read-only Spark SQL query over the lake.")
                .field("sql", Parameter.Type.STRING, "One SELECT, SHOW TABLES or DESCRIBE.")
                .field("limit", Parameter.Type.INTEGER, "The most rows to give, if fewer than the server's limit.")
                .field("timeout_seconds", Parameter.Type.INTEGER, "The time limit, if shorter than the server's.")
                .field("id", Parameter.Type.STRING, "A UUID of your choosing, to cancel the query by.")
                .query("format", Parameter.Type.STRING, "json (the default), or csv for every row of the result.")
                .query(CsvTimes.PARAMETER, Parameter.Type.STRING, CsvTimes.DESCRIPTION)
                .unaudited()
                .jsonOrCsv(SqlAnswer.class, this::run);
        routes.get("/api/sql/tables", Role.VIEWER, "List the tables that SQL can name.")
                .rows(Table.class, request -> tables());
        routes.delete("/api/sql/{id}", Role.VIEWER, "Cancel a query of your own; an admin may cancel anyone's.")
                .unaudited()
                .empty(this::cancel);
    }

    private void run(Request request, JsonReply<SqlAnswer> json) throws IOException {
        Body body = request.body(Body.class);
        String sql = body.sql();
        if (sql == null || sql.isBlank() || sql.length() > MAX_SQL_CHARS || sql.indexOf('\0') >= 0) {
            throw ApiException.invalid(
                    "'sql' must be a query of up to " + MAX_SQL_CHARS + " characters, with no NUL", "body", "sql");
        }
        boolean csv = CsvAnswer.isAskedFor(request);
        if (csv && body.limit() != null) {
            throw ApiException.invalid(
                    "a download has every row; to have fewer, use LIMIT in the query", "body", "limit");
        }
        SqlQueue.Query query = new SqlQueue.Query(
                body.id() == null ? UUID.randomUUID() : id(body.id(), "body"),
                sql,
                atMost(maxRows, body.limit(), "limit"),
                csv ? maxDownloadBytes : 0,
                CsvTimes.areLocal(request, csv));
        Duration timeLimit = Duration.ofSeconds(atMost(maxSeconds, body.timeoutSeconds(), "timeout_seconds"));
        if (scheduler.status().workers().isEmpty()) {
            throw new ApiException(503, "no worker is running, and SQL needs one");
        }
        SqlClient.Receiver download =
                outcome -> SqlCsv.send(request, serving.database().jdbi(), query.id(), outcome);
        client.run(query, request.caller().name(), timeLimit, csv ? download : json::relay);
    }

    private void cancel(Request request) {
        UUID id = id(request.path("id"), "path");
        if (!client.cancel(id, request.caller().name(), request.caller().role().includes(Role.ADMIN))) {
            throw ApiException.notFound("no query of yours with the id " + id + " is running");
        }
    }

    private List<Table> tables() {
        return serving.declarations().feeds().stream()
                .flatMap(adopted -> SqlTable.of(adopted.feed()).stream())
                .map(table -> new Table(
                        table.name(), table.feed().name(), table.kind().name().toLowerCase(Locale.ROOT)))
                .toList();
    }

    private static int atMost(int most, @Nullable Integer asked, String field) {
        if (asked != null && (asked < 1 || asked > most)) {
            throw ApiException.invalid("'" + field + "' must be from 1 to " + most, "body", field);
        }
        return asked == null ? most : asked;
    }

    private static UUID id(String text, String where) {
        try {
            return UUID.fromString(text);
        } catch (IllegalArgumentException e) {
            throw ApiException.invalid("'id' must be a UUID", where, "id");
        }
    }
}
