package io.twolane.cli.status;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.Output;
import io.twolane.cli.api.ServerOption;
import io.twolane.cli.api.Table;
import io.twolane.cli.api.Text;
import io.twolane.database.Json;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code twolane status}. */
@Command(
        name = "status",
        description = "Show the health of each part, and how fresh each feed is. Exits 1 if a part is down.")
public final class StatusCommand implements Callable<Integer> {
    record Status(String url, JsonNode health, JsonNode feeds, JsonNode importErrors) {}

    @Mixin
    private ServerOption server = new ServerOption();

    @Mixin
    private Output output = new Output();

    @Override
    public Integer call() {
        ApiClient api = server.connect();
        JsonNode health = api.report("/api/health");
        boolean database = health.at("/parts/postgres/status").asText().equals("healthy");
        ArrayNode none = Json.MAPPER.createArrayNode();
        Status status = new Status(
                api.url(),
                health,
                database ? api.get("/api/status").path("rows") : none,
                database ? api.collect("/api/v2/importErrors", "import_errors", Integer.MAX_VALUE) : none);
        output.result(status, () -> show(status));
        return health.path("status").asText().equals("unhealthy") ? 1 : 0;
    }

    private void show(Status status) {
        output.line(status.url() + " is " + status.health().path("status").asText() + ".");
        ArrayNode parts = Json.MAPPER.createArrayNode();
        status.health()
                .path("parts")
                .forEachEntry(
                        (name, part) -> parts.addObject().put("name", name).set("part", part));
        section(
                parts,
                new Table()
                        .text("PART", "name")
                        .column("STATUS", row -> Text.plain(row.at("/part/status")))
                        .column("DETAIL", row -> Text.plain(row.at("/part/detail"))));
        section(
                status.feeds(),
                new Table()
                        .text("FEED", "feed")
                        .count("ACCEPTED", "accepted")
                        .count("REJECTED", "rejected")
                        .number("RATE/S", row -> Text.plain(row.at("/stream/rate")))
                        .number("LAG", row -> Text.count(row.at("/stream/lag")))
                        .number("LOST", row -> Text.count(row.at("/stream/lost")))
                        .column("LAST MESSAGE", row -> Text.time(row.at("/stream/live_at")))
                        .column("LAST BATCH", row -> Text.time(row.at("/freshness/batch/updated_at"))));
        section(status.importErrors(), new Table().text("IMPORT ERROR", "stack_trace"));
    }

    private void section(JsonNode rows, Table table) {
        if (!rows.isEmpty()) {
            output.line("");
            table.lines(rows).forEach(output::line);
        }
    }
}
