package io.twolane.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.server.http.Role;
import io.twolane.serving.ServingStores;
import io.twolane.serving.alert.Alerts;
import io.twolane.serving.alert.StoredMatch;
import io.twolane.serving.ledger.LakeInventory;
import io.twolane.serving.report.StoredReport;
import io.twolane.serving.verify.Verification;
import io.twolane.serving.view.ViewTable;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The document against a feed that has something of everything, put there in a worker's place. */
class OpenApiIT {
    private static final Instant EIGHT = Instant.parse("2026-01-05T08:00:00Z");

    private static TestApi api;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home);
        api.adopt("""
                name: counters
                paused: true
                columns: {site: string, timestamp: timestamp, bikes: long}
                history: {}
                stream: {}
                views: {flow: {by: [site], grains: {1h: forever}, measures: {bikes: sum(bikes)}}}
                alerts: {busy: {key: [site], when: bikes > 10}}
                reports: {best: SELECT site FROM counters_raw}
                """);
        api.write("dags/tidy.yaml", "tasks: {sweep: {type: noop}}");
        api.as(Role.ADMIN).post("/api/reload", "");
        api.as(Role.ADMIN).post("/api/v2/dags/tidy/dagRuns", "{}");
        ServingStores serving = api.services().serving();
        ViewTable view = serving.declarations()
                .tables(serving.declarations().find("counters").orElseThrow().version())
                .get(0);
        serving.database().jdbi().useHandle(handle -> {
            handle.execute(
                    "INSERT INTO " + view.loose() + " (" + view.columns() + ") VALUES (3600, ?, 'Quay', 12)", EIGHT);
            handle.execute(
                    "INSERT INTO serving.alert_match (feed, alert, key, time, data) VALUES ('counters', 'busy', 'Quay', ?, ?)",
                    EIGHT,
                    "{\"bikes\":12}");
            handle.execute(
                    "INSERT INTO serving.reject (feed, file, position, received_at, raw, reason) VALUES ('counters', 'a.csv', 2, ?, 'x', 'bikes: no number')",
                    EIGHT);
            LakeInventory.note(
                    handle, "counters", new LakeInventory.Table("history", "s3a://b/history", 1, 1, 9, 1, EIGHT));
        });
        serving.reports()
                .replace(
                        "counters",
                        new StoredReport(
                                "best", List.of(new StoredReport.Column("site", "string")), 1, "s3a://b/best", EIGHT),
                        List.of("{\"site\":\"Quay\"}"));
        Verification.Difference missing =
                new Verification.Difference("flow", "1h", EIGHT, Map.of("site", "Quay"), null, Map.of("bikes", 12));
        serving.verifications()
                .save("counters", "check", new Verification(Map.of(0, 5L), 1, 1, 1, 0, List.of(missing)));
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    /** The test's client holds each answer to the document. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            feeds/counters/source              | name: counters
            feeds/counters/schema              | "bikes":{
            feeds/counters/tables              | s3a://b/history
            feeds/counters/rejects             | "line":2
            feeds/counters/rejects/reasons     | "count":1
            feeds/counters/alerts              | "bikes":12
            feeds/counters/alerts/summary      | "alert":"busy"
            feeds/counters/reports             | "row_count":1
            feeds/counters/reports/best        | "rows":[{"site":"Quay"}]
            feeds/counters/verifications/check | "served":null
            console/feeds/counters             | "spans":{"flow"
            console/dags/tidy/grid             | sweep
            """)
    void whatAWorkerLeavesFitsTheDocument(String path, String part) {
        assertThat(api.as(Role.VIEWER).get("/api/" + path).text()).contains(part);
    }

    @Test
    void aMatchHasTheFieldsThatItsWebhookGets() {
        Alerts.Selection all = new Alerts.Selection(
                List.of("busy"), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
        StoredMatch match =
                api.services().serving().alerts().page("counters", all, 1, 0).get(0);

        assertThat(api.as(Role.VIEWER).get("/api/feeds/counters/alerts").json().at("/rows/0"))
                .hasToString(match.json().toString());
    }

    @Test
    void aClientGeneratedFromTheDocumentWorks(@TempDir Path folder) throws Exception {
        TestClient viewer = api.as(Role.VIEWER);
        Path tour = Path.of(OpenApiIT.class.getResource("/client/Tour.java").toURI());

        try (URLClassLoader client =
                GeneratedClient.build(viewer.get("/api/openapi.json").text(), tour, folder)) {
            client.loadClass("Tour")
                    .getMethod("run", int.class, String.class, Path.class)
                    .invoke(null, viewer.port(), TestServer.PASSWORD, folder);
        }
    }
}
