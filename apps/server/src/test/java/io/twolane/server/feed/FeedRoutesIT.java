package io.twolane.server.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Setting;
import io.twolane.database.Json;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Runs;
import io.twolane.scheduler.state.RunState;
import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.http.Role;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.view.ViewTable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FeedRoutesIT {
    private static final String FEED = """
            name: %s
            paused: true
            columns: {meter: string, timestamp: timestamp, change: long}
            %s
            views: {net: {by: [meter], grains: {1h: forever}, measures: {change: sum(change)}}}
            """;
    private static final String VIEW = "/api/feeds/meters/views/net";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private static TestApi api;
    private static TestClient client;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home, Map.of(Setting.HTTP_MAX_UPLOAD_MB, "2"));
        client = api.as(Role.OPERATOR);
        api.adopt(FEED.formatted("meters", "history: {}"));
        Declarations declarations = api.services().serving().declarations();
        ViewTable table = declarations
                .tables(declarations.find("meters").orElseThrow().version())
                .get(0);
        api.services()
                .serving()
                .database()
                .jdbi()
                .useHandle(handle -> handle.execute("INSERT INTO " + table.loose() + " (" + table.columns() + ") VALUES"
                        + " (3600, '2026-01-05T08:00Z', '=1+1', -4), (3600, '2026-01-05T09:00Z', 'é & co', 7),"
                        + " (3600, '2026-01-05T10:00Z', 'é & co', 2)"));
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void aViewIsServedAsJson() {
        JsonNode answer = client.get(VIEW + "?to=2026-01-05T09:00").json();

        assertThat(answer.get("rows"))
                .hasToString("[{\"time\":\"2026-01-05T08:00:00Z\",\"meter\":\"=1+1\",\"change\":-4}]");
        assertThat(answer.get("next").isNull()).isTrue();
        assertThat(answer.get("freshness").has("realtime")).isTrue();
        assertThat(client.get(VIEW + "?grain=all&by=")
                        .json()
                        .at("/rows/0/change")
                        .asInt())
                .isEqualTo(5);
    }

    @Test
    void everyFormOfAnAnswerSaysWhatItCovers() {
        String range = VIEW + "?grain=all&by=&from=2026-01-05T07:30&to=2026-01-05T09:15";
        JsonNode answer = client.get(range).json();

        assertThat(answer.at("/rows/0/change").asInt()).isEqualTo(3);
        assertThat(answer.get("covers"))
                .hasToString("{\"from\":\"2026-01-05T08:00:00Z\",\"to\":\"2026-01-05T10:00:00Z\"}");
        assertThat(client.get(VIEW).json().get("covers")).hasToString("{\"from\":null,\"to\":null}");
        for (String csv : List.of("&format=csv", "&format=csv&limit=1")) {
            Reply reply = client.get(range + csv);
            assertThat(reply.header("Twolane-Covers")).contains("2026-01-05T08:00:00Z/2026-01-05T10:00:00Z");
            assertThat(reply.header("Content-Disposition"))
                    .contains("meters_net_from_20260105T080000Z_to_20260105T100000Z.csv");
        }
        assertThat(client.get(VIEW + "?format=csv").header("Twolane-Covers")).contains("../..");
    }

    @Test
    void pagesLeadToEachOtherAndKeepTheFilter() {
        List<Integer> changes = new ArrayList<>();
        for (String next = VIEW + "?meter=%C3%A9+%26+co&limit=1"; next != null; ) {
            JsonNode page = client.get(next).json();
            page.get("rows").forEach(row -> changes.add(row.get("change").asInt()));
            next = page.get("next").textValue();
        }

        assertThat(changes).containsExactly(7, 2);
    }

    @Test
    void aDownloadIsWholeAndACutOneSaysSo() {
        assertThat(client.get(VIEW + "?format=csv").text().lines())
                .containsExactly(
                        "time,meter,change",
                        "2026-01-05T08:00:00Z,'=1+1,-4",
                        "2026-01-05T09:00:00Z,é & co,7",
                        "2026-01-05T10:00:00Z,é & co,2");
        assertThat(client.get(VIEW + "?format=csv&limit=2").header("Link")).contains("offset=2");
        assertThat(client.with("Sec-Fetch-Mode", "navigate")
                        .get(VIEW + "?format=csv")
                        .text())
                .startsWith("\uFEFFtime");
    }

    @Test
    void aDownloadTakesTheCalendarAndLocalTimes() {
        api.adopt(FEED.formatted("delhi", "history: {}\ntimezone: Asia/Kolkata"));
        Declarations declarations = api.services().serving().declarations();
        ViewTable table =
                declarations.tables(declarations.require("delhi").version()).get(0);
        api.services()
                .serving()
                .database()
                .jdbi()
                .useHandle(handle -> handle.execute("INSERT INTO " + table.loose() + " (" + table.columns() + ") VALUES"
                        + " (3600, '2026-01-05T01:30Z', 'a', 1), (3600, '2026-01-05T03:30Z', 'a', 2)"));
        String download = "/api/feeds/delhi/views/net?format=csv&csv.times=local&grain=1mo&only.hours=7-9";

        for (String page : List.of("", "&limit=5")) {
            assertThat(client.get(download + page).text().lines())
                    .containsExactly("time,meter,change", "2026-01-01T00:00:00+05:30,a,1");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /api/feeds/meters/views/net?csv.times=local     | 400 | needs format=csv
            /api/feeds/meters/views/net?format=csv&only.hours=7:30-9 | 400 | add a grain such as 30m
            /api/feeds/meters/views/net?only.measures=chnge | 400 | did you mean 'change'?
            /api/feeds/metres/views/net                     | 404 | did you mean 'meters'?
            /api/feeds/meters/views/gross                   | 404 | no view 'gross'
            /api/feeds/meters/views/net?metre=a             | 400 | did you mean 'meter'?
            /api/feeds/meters/views/net?format=csv&grain=5m | 400 | unknown grain
            /api/feeds/meters/views/net?format=xml          | 400 | one of json, csv
            /api/feeds/meters/views/net?limit=100001        | 400 | from 1 to 100000
            /api/feeds/meters/topic                         | 409 | has no stream
            """)
    void aBadQuerySaysWhatToChange(String path, int status, String detail) {
        Reply reply = client.get(path);

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.detail()).contains(detail);
    }

    @Test
    void eventsAreInKafkaOnceAccepted() {
        api.adopt(FEED.formatted("pulses", "stream: {}"));

        Reply reply = client.post("/api/feeds/pulses/events", "{\"meter\":\"é\"}\r\n\nnot json");

        assertThat(reply.status()).isEqualTo(202);
        assertThat(reply.json().get("sent").asInt()).isEqualTo(2);
        JsonNode topic = client.get("/api/feeds/pulses/topic").json();
        assertThat(topic.findValuesAsText("value")).containsExactly("{\"meter\":\"é\"}", "not json");
        assertThat(topic.at("/partitions/0/end").asInt()).isEqualTo(2);
        assertThat(client.get("/api/feeds/pulses/status")
                        .json()
                        .at("/stream/lag")
                        .asInt())
                .isEqualTo(2);
        assertThat(client.get("/api/feeds/pulses/ledger")
                        .json()
                        .at("/stream/pending")
                        .asInt())
                .isEqualTo(2);
        assertThat(client.get("/metrics").text())
                .contains("twolane_feed_lag_messages{feed=\"pulses\",layer=\"realtime\"} 2\n");
        assertThat(client.post("/api/feeds/pulses/events", "x".repeat(1 << 20)).status())
                .isEqualTo(413);
    }

    @Test
    void uploadedAndDroppedFilesWaitForARun() {
        api.adopt(FEED.formatted("drops", "history: {}"));
        api.write("history/drops/2025/dropped.csv", "meter\n");
        api.write("history/drops/copying.csv.part", "met");

        assertThat(client.put("/api/feeds/drops/files/caf%C3%A9%20a+b.csv", "meter\nM1\n")
                        .status())
                .isEqualTo(201);

        assertThat(client.get("/api/feeds/drops/files").json().get("rows"))
                .extracting(
                        row -> row.get("name").asText() + " " + row.get("state").asText() + " " + row.get("size"))
                .containsExactly("2025/dropped.csv waiting 6", "café a+b.csv waiting 9");
        assertThat(client.delete("/api/feeds/drops/files/2025%2Fdropped.csv").status())
                .isEqualTo(409);
        assertThat(client.delete("/api/feeds/drops/files/other.csv").status()).isEqualTo(404);
        Reply retracted = client.delete("/api/feeds/drops/files/caf%C3%A9%20a+b.csv");
        assertThat(retracted.status()).isEqualTo(202);
        assertThat(retracted.json().get("dag_id").asText()).isEqualTo("drops_batch");
    }

    @Test
    void anUploadStartsARunOnlyIfAskedAndUploadsDuringARunShareTheNext() {
        api.adopt(FEED.formatted("eager", "history: {}"));
        Runs runs = api.services().scheduler().runs();
        client.put("/api/feeds/eager/files/quiet.csv", "meter\n");
        assertThat(runs.latest("eager_batch", 9)).isEmpty();

        client.put("/api/feeds/eager/files/first.csv?batch.run=true", "meter\n");
        await().atMost(TIMEOUT).until(() -> runs.latest("eager_batch", 1).get(0).state() == RunState.RUNNING);
        client.put("/api/feeds/eager/files/second.csv?batch.run=true", "meter\n");
        client.put("/api/feeds/eager/files/third.csv?batch.run=true", "meter\n");

        assertThat(runs.latest("eager_batch", 9))
                .map(RunView::state)
                .containsExactly(RunState.QUEUED, RunState.RUNNING);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"..%2Fout.csv", "%2Ftmp%2Fout.csv", "..%5Cout.csv", "%2E%2E", ".hidden", "a%0Ab.csv", "a%00.csv"
            })
    void aFileNameCannotLeaveItsFolder(String name) {
        assertThat(client.put("/api/feeds/meters/files/" + name, "meter\n").status())
                .isBetween(400, 405);
        assertThat(client.get("/api/feeds/meters/files").json().get("rows")).isEmpty();
    }

    @Test
    void anUploadPastTheLimitLeavesNothing() {
        byte[] content = new byte[(2 << 20) + 1];

        Reply reply = client.send(
                "PUT",
                "/api/feeds/meters/files/big.csv",
                BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(content)));

        assertThat(reply.status()).isEqualTo(413);
        assertThat(client.get("/api/feeds/meters/files").json().get("rows")).isEmpty();
    }

    @Test
    void theFilesOfAnArchiveAreStoredAllOrNone() throws IOException {
        api.adopt(FEED.formatted("packs", "history: {}"));
        String files = "/api/feeds/packs/files";
        byte[] good = zip(6, "b.csv", "café.csv");

        assertThat(Stream.of(
                        zip(6, "a.csv", "2025/b.csv"),
                        zip(3 << 19, "a.csv", "b.csv"),
                        Arrays.copyOf(good, 38),
                        new byte[9]))
                .map(body -> client.send("POST", files, BodyPublishers.ofByteArray(body))
                        .status())
                .containsExactly(400, 413, 400, 400);
        assertThat(client.get(files).json().get("rows")).isEmpty();

        assertThat(client.send("POST", files, BodyPublishers.ofByteArray(good)).status())
                .isEqualTo(201);
        assertThat(client.get(files).json().get("rows"))
                .extracting(
                        row -> row.get("name").asText() + " " + row.get("state").asText() + " " + row.get("size"))
                .containsExactly("b.csv waiting 6", "café.csv waiting 6");
    }

    private static byte[] zip(int bytesEach, String... names) throws IOException {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(new byte[bytesEach]);
            }
        }
        return archive.toByteArray();
    }

    @Test
    void aReplayIsABatchRun() {
        String run = client.post("/api/feeds/meters/rejects/replay", "")
                .json()
                .get("dag_run_id")
                .asText();

        assertThat(api.services()
                        .scheduler()
                        .runs()
                        .get("meters_batch", run)
                        .conf()
                        .get("replay")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aBrokenFeedFileIsAnImportErrorAndItsLastGoodVersionRunsOn() throws IOException {
        api.adopt(FEED.formatted("edited", "history: {}"));
        await().atMost(TIMEOUT).until(() -> isLoaded("edited_batch"));

        Path file = api.write("feeds/edited.yaml", FEED.formatted("edited", "histroy: {}"));

        await().atMost(TIMEOUT)
                .untilAsserted(
                        () -> assertThat(api.services().scheduler().dags().importErrors())
                                .anySatisfy(error -> assertThat(error.toString())
                                        .contains("feeds/edited.yaml", "did you mean 'history'?")));
        assertThat(client.get("/api/feeds").json().at("/errors/0/line").asInt()).isEqualTo(4);
        assertThat(client.get("/api/feeds/edited").status()).isEqualTo(200);
        assertThat(isLoaded("edited_batch")).isTrue();

        Files.delete(file);

        await().atMost(TIMEOUT).until(() -> !isLoaded("edited_batch"));
        assertThat(client.get("/api/feeds/edited").status()).isEqualTo(404);
    }

    @Test
    void aFeedThatNoWorkerHasCheckedSaysSo() {
        api.write("feeds/fresh.yaml", FEED.formatted("fresh", "history: {}"));

        assertThat(client.get("/api/feeds/fresh/ledger").detail()).contains("waiting for a worker");
    }

    private static boolean isLoaded(String dag) {
        return api.services()
                .scheduler()
                .dags()
                .find(dag)
                .filter(found -> !found.stale())
                .isPresent();
    }

    @Test
    void anExclusionIsListedAndAuditedAndEachChangeStartsARun() {
        api.adopt(FEED.formatted("marked", "history: {}\ntimezone: Europe/Paris\nidentity: [meter, timestamp]"));
        String path = "/api/feeds/marked/exclusions";

        Reply added = client.post(
                path, Json.write(Map.of("key", "m1", "from", "2026-01-05", "to", "2026-01-06", "reason", "stuck")));

        assertThat(added.status()).isEqualTo(201);
        assertThat(added.json().get("dag_id").asText()).isEqualTo("marked_batch");
        assertThat(client.get(path).json().get("rows").toString())
                .contains("\"key\":\"m1\",\"from\":\"2026-01-04T23:00:00Z\"", "\"state\":\"pending\"");
        assertThat(client.post(path, Json.write(Map.of("from", "2026-01-05", "to", "2026-01-05", "reason", "x")))
                        .detail())
                .contains("'to' must be after 'from'");
        assertThat(client.post(path, Json.write(Map.of("from", "2026-01-05", "reason", "x")))
                        .detail())
                .contains("'to' must be a time");
        assertThat(client.post(path, Json.write(Map.of("from", "2026-01-05", "to", "2026-01-06")))
                        .detail())
                .contains("'reason'");

        String one = path + "/" + added.json().get("id");
        assertThat(client.delete(one.replace("marked", "meters")).status()).isEqualTo(404);
        assertThat(client.delete(one).json().get("dag_run_id"))
                .isNotEqualTo(added.json().get("dag_run_id"));
        assertThat(client.delete(one).status()).isEqualTo(404);
        assertThat(client.get(path).json().get("rows")).isEmpty();
        assertThat(api.as(Role.ADMIN).get("/api/audit?action=exclusion.remove").text())
                .contains("\"meter\":\"m1\"", "\"reason\":\"stuck\"");
    }
}
