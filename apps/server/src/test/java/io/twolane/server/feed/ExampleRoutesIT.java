package io.twolane.server.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.http.Role;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExampleRoutesIT {
    private static final String FEED = """
            {name: %s, paused: true, columns: {level: long, timestamp: timestamp}, stream: {},
             simulator: {message: {level: 1, timestamp: {time: iso}}, history: %s}}""";

    private static TestApi api;
    private static TestClient operator;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home);
        operator = api.as(Role.OPERATOR);
        api.adopt(FEED.formatted("fresh", "{1h: 1m}"));
        api.adopt(FEED.formatted("used", "{1h: 1m}"));
        api.adopt(FEED.formatted("vast", "{365d: 1s}"));
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void anEmptyExampleGetsItsHistoryOnceAndStopsOnlyItsSimulator() {
        assertThat(turn("fresh", true).json().path("contents").asText()).isEqualTo("loading");
        assertThat(files("fresh")).containsExactly("demo.csv");
        assertThat(running("fresh")).containsExactlyInAnyOrder("fresh_batch", "fresh_stream", "fresh_producer");

        assertThat(turn("fresh", false).json().path("running").asBoolean()).isFalse();
        assertThat(running("fresh")).containsExactlyInAnyOrder("fresh_batch", "fresh_stream");

        turn("fresh", true);
        assertThat(operator.get("/api/v2/dags/fresh_batch/dagRuns").json().findValuesAsText("run_type"))
                .containsOnlyOnce("manual");
    }

    @Test
    void aFeedWithFilesOfItsOwnGetsNoHistory() {
        api.write("history/used/real.csv", "level,timestamp\n");

        assertThat(turn("used", true).json().path("contents").asText()).isEqualTo("other");
        assertThat(files("used")).containsExactly("real.csv");
    }

    @Test
    void tooMuchHistoryIsRefusedAndStartsNothing() {
        TestClient.Reply refused = turn("vast", true);

        assertThat(refused.status()).isEqualTo(409);
        assertThat(refused.detail()).contains("shorten it");
        assertThat(running("vast")).isEmpty();
    }

    private static TestClient.Reply turn(String feed, boolean running) {
        return operator.put("/api/console/examples/" + feed, "{\"running\": " + running + "}");
    }

    private static List<String> files(String feed) {
        return operator.get("/api/feeds/" + feed + "/files").json().findValuesAsText("name");
    }

    private static List<String> running(String feed) {
        return operator.get("/api/v2/dags?paused=false&tags=" + feed).json().findValuesAsText("dag_id").stream()
                .filter(dag -> !dag.endsWith("_verify"))
                .distinct()
                .toList();
    }
}
