package io.twolane.server.feed;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.http.Role;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RejectRoutesIT {
    private static TestApi api;
    private static TestClient client;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home);
        client = api.as(Role.OPERATOR);
        for (String name : List.of("many", "seen")) {
            api.adopt("name: " + name + "\ntimezone: Europe/Paris\ncolumns: {timestamp: timestamp}\nhistory: {}");
        }
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void aDownloadHasEveryRejectWithAllOfItsText() {
        reject("many", 2500, "n: wrong type: 'x'", "=1+1");
        reject("many", 1, "too long", "a".repeat(20_000));

        List<String> lines = client.get("/api/feeds/many/rejects?format=csv&csv.times=local")
                .text()
                .lines()
                .toList();

        assertThat(lines).hasSize(2502).doesNotHaveDuplicates();
        assertThat(lines.get(1)).endsWith("," + "a".repeat(20_000) + ",");
        assertThat(lines.get(2501)).isEqualTo("2026-10-23T00:00:00+02:00,n: wrong type: 'x',a.csv,1,,,,,'=1+1,");
        assertThat(client.get("/api/feeds/many/rejects?format=csv&kind=too+long")
                        .text())
                .hasLineCount(2);
    }

    @Test
    void dismissingTakesOnlyThoseThatWereSeenAndCanBeUndone() {
        String rejects = "/api/feeds/seen/rejects";
        reject("seen", 1, "other", "x");
        reject("seen", 3, "n: wrong type: 'x'", "x");
        JsonNode seen = client.get(rejects + "/reasons").json().at("/rows/0");
        reject("seen", 1, "n: wrong type: 'y'", "y");

        String body =
                "{\"dismissed\": true, \"kind\": %s, \"last_id\": %s}".formatted(seen.get("kind"), seen.get("last_id"));
        assertThat(client.patch(rejects, body).text()).isEqualTo("{\"changed\":3}");

        assertThat(client.get(rejects + "/summary").text()).isEqualTo("{\"open\":2,\"dismissed\":3}");
        assertThat(client.get(rejects).json().findValuesAsText("raw")).containsExactly("y", "x");
        assertThat(client.get(rejects + "?dismissed=true").json().get("rows")).hasSize(3);
        assertThat(api.as(Role.ADMIN).get("/api/audit?action=rejects.dismiss").text())
                .contains("\"records\":3");

        assertThat(client.patch(rejects, "{}").detail()).contains("'dismissed' must be");
        assertThat(client.patch(rejects, "{\"dismissed\": false}").text()).isEqualTo("{\"changed\":3}");
        assertThat(client.get(rejects + "/summary").text()).isEqualTo("{\"open\":5,\"dismissed\":0}");
    }

    private static void reject(String feed, int count, String reason, String raw) {
        api.services().serving().database().jdbi().useHandle(handle -> handle.execute("""
                INSERT INTO serving.reject (feed, file, position, received_at, raw, reason)
                SELECT ?, 'a.csv', line, '2026-10-22T22:00Z', convert_to(?, 'UTF8'), ?
                FROM generate_series(1, ?) line""", feed, raw, reason, count));
    }
}
