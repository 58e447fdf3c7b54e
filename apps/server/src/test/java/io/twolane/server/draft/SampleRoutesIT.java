package io.twolane.server.draft;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.twolane.database.Json;
import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.http.Role;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleRoutesIT {
    private static final String SAMPLES = "/api/console/samples";
    private static final String CSV = "at,site,bikes\n2024-06-01 08:00,A,5\n2024-06-01 09:00,A,7\n";
    private static final String PAGE =
            "{\"next\": \"?page=2\", \"items\": [{\"site\": \"A\", \"bikes\": 5}, {\"site\": \"B\", \"bikes\": 6}]}";

    private static TestApi api;
    private static TestClient admin;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home);
        admin = api.as(Role.ADMIN);
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void aSampleIsDraftedAndThenBecomesTheFeedsFile() {
        String sample = at(admin.put(SAMPLES + "/files/june.csv", CSV));
        JsonNode inUtc = admin.post(sample + "/draft", "{\"name\": \"bikes\"}").json();
        JsonNode draft = admin.post(sample + "/draft", """
                        {"name": "bikes", "timezone": "Europe/Oslo", "identity": [], "by": [],
                         "types": {"bikes": "long"}, "measures": {"bikes": ["max"]}}""").json();

        assertThat(inUtc.get("findings").toString()).contains("If they are local, choose their time zone");
        assertThat(draft.get("earliest").asText()).isEqualTo("2024-06-01T06:00:00Z");
        assertThat(draft.at("/columns/2"))
                .hasToString("{\"name\":\"bikes\",\"type\":\"long\",\"time\":false,\"identity\":false,\"by\":false,"
                        + "\"measures\":[\"max\"],\"values\":[\"5\",\"7\"]}");

        api.adopt(draft.get("source").asText());
        assertThat(admin.post(sample + "/load/bikes", "").json().get("dag_id").asText())
                .isEqualTo("bikes_batch");
        assertThat(admin.get("/api/feeds/bikes/files").text())
                .contains("\"name\":\"june.csv\",\"state\":\"waiting\",\"size\":" + CSV.length());
        assertThat(admin.delete(sample).status()).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                      | needs a name
            {"name": "My feed"}                                     | cannot be a name
            {"name": "a", "timezone": "Mars"}                       | 'Mars' is no time zone
            {"name": "a", "time": ["site"]}                         | in the reading option time_format
            {"name": "a", "time": [null]}                           | 'time' holds a null
            {"name": "a", "types": {"bikes": "int"}}                | 'int' is no type
            {"name": "a", "options": {"date_ordre": "day_first"}}   | did you mean 'date_order'
            {"name": "a", "source": "name: a\\ncolums: {}"}         | line 2: unknown key 'colums'
            """)
    void aBadChoiceSaysWhatToChange(String body, String detail) {
        Reply reply = admin.post(at(admin.put(SAMPLES + "/files/a.csv", CSV)) + "/draft", body);

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.detail()).contains(detail);
    }

    @Test
    void onlyAnAllowedServerIsAsked() throws IOException {
        List<String> askedOfOther = new CopyOnWriteArrayList<>();
        HttpServer other = serve("", askedOfOther);
        HttpServer allowed = serve(url(other) + "/counts.csv", new CopyOnWriteArrayList<>());
        try {
            assertThat(fetch(url(allowed) + "/counts.csv").detail()).contains("saving.allow");
            api.write("twolane.yaml", "saving: {allow: ['" + url(allowed) + "']}");

            assertThat(fetch(url(allowed) + "/counts.csv?year=2024").text())
                    .contains("\"name\":\"counts.csv\",\"size\":" + CSV.length() + ",\"more_pages\":false");
            assertThat(fetch(url(other) + "/counts.csv").status()).isEqualTo(400);
            assertThat(fetch(url(allowed) + "/moved").status()).isEqualTo(400);
            assertThat(fetch("counts.csv").detail()).contains("must start with");
            assertThat(askedOfOther).isEmpty();

            Reply paged = fetch(url(allowed) + "/paged");
            String choices = Json.write(Map.of("name", "docks", "poll", url(allowed) + "/paged", "every", "5m"));
            JsonNode draft = admin.post(at(paged) + "/draft", choices).json();
            assertThat(paged.json().get("more_pages").asBoolean()).isTrue();
            assertThat(draft.get("polls").asBoolean()).isTrue();
            assertThat(draft.get("source").asText()).containsPattern("every: .?5m.*paging: \\{next: next}");

            api.write("twolane.yaml", "saving: {enabled: false, allow: ['" + url(allowed) + "']}");
            assertThat(fetch(url(allowed) + "/counts.csv").status()).isEqualTo(403);
        } finally {
            allowed.stop(0);
            other.stop(0);
        }
    }

    private static HttpServer serve(String movedTo, List<String> asked) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            asked.add(path);
            byte[] body = (path.equals("/paged") ? PAGE : CSV).getBytes(UTF_8);
            exchange.getResponseHeaders().add("Location", movedTo);
            exchange.sendResponseHeaders(path.equals("/moved") ? 302 : 200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        return server;
    }

    private static String url(HttpServer server) {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private static Reply fetch(String address) {
        return admin.post(SAMPLES, Json.write(Map.of("address", address)));
    }

    private static String at(Reply stored) {
        assertThat(stored.status()).as(stored.text()).isEqualTo(201);
        return SAMPLES + "/" + stored.json().get("id").asText();
    }
}
