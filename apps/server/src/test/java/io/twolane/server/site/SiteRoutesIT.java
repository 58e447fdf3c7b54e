package io.twolane.server.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.twolane.config.Setting;
import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.http.Role;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.view.ViewTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteRoutesIT {
    private static final String FEED = """
            name: %s
            paused: true
            identity: [meter, timestamp]
            columns: {meter: string, timestamp: timestamp, kwh: long}
            history: {}
            views:
              use: {by: [meter], grains: {1h: forever}, measures: {kwh: sum(kwh)}}
              whole: {grains: {1h: forever}}
            %s
            """;
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private static TestApi api;
    private static TestClient client;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home, Map.of(Setting.MAP_TILES, "http://127.0.0.1:8081/{z}/{x}/{y}.png"));
        client = api.as(Role.OPERATOR);
        api.adopt(FEED.formatted("plain", ""));
        api.adopt(FEED.formatted("quiet", "every: 1h\nsites: {key: meter}"));
        api.adopt(FEED.formatted("meters", "sites: {file: sites/meters.csv}"));
        api.adopt(FEED.formatted("mapped", "sites: {geojson: sites/town.geojson}"));
        client.put("/api/feeds/quiet/sites", "meter,district,valid_from\n=m,North,2026-01-05\n");
        Declarations declarations = api.services().serving().declarations();
        ViewTable table =
                declarations.tables(declarations.require("meters").version()).get(0);
        api.services()
                .serving()
                .database()
                .jdbi()
                .useHandle(handle -> handle.execute("INSERT INTO " + table.loose() + " (" + table.columns() + ") VALUES"
                        + " (3600, '2026-01-05T08:00Z', 'a', 1), (3600, '2026-01-05T08:00Z', 'b', 2),"
                        + " (3600, '2026-01-06T08:00Z', 'b', 4)"));
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void theLatestGoodFileOrUploadIsInForce() {
        String sites = "/api/feeds/meters/sites";
        assertThat(client.get(sites).json().get("error").asText()).isEqualTo("the home has no file sites/meters.csv");

        api.write("sites/meters.csv", "meter,district\nb,North\n");
        await().atMost(TIMEOUT).until(() -> districts().equals(",North,6 ,,1"));

        api.write("sites/meters.csv", "meter,district\nb,North\nb,South\n");
        assertThat(client.get("/api/feeds").json().get("errors").toString())
                .contains("\"file\":\"sites/meters.csv\",\"line\":3", "overlap");
        Reply refused = client.put(sites, "meter,latitude\na,100\n");
        assertThat(refused.status()).isEqualTo(400);
        assertThat(refused.detail()).startsWith("line 2: latitude");
        assertThat(districts()).isEqualTo(",North,6 ,,1");

        api.write("sites/meters.csv", "meter,district\nb,East\n");
        client.put(sites, "meter,district,valid_from,valid_to\nb,North,,2026-01-06\nb,=South,2026-01-06,\n");
        client.post("/api/reload", "");
        assertThat(districts()).isEqualTo(",'=South,4 ,North,2 ,,1");
        assertThat(client.get(sites + "?format=csv").text()).contains("b,,,,2026-01-06T00:00:00Z,,'=South");

        api.write("sites/meters.csv", "meter,district\na,West\nb,West\n");
        assertThat(client.post("/api/reload", "").json().get("errors")).isEmpty();
        assertThat(districts()).isEqualTo(",West,7");
        assertThat(client.get(sites).json().get("source").asText()).isEqualTo("sites/meters.csv");
    }

    @Test
    void aSiteThatNeverReportedIsSilent() {
        String day = "/api/feeds/quiet/quality?from=2026-01-04&to=2026-01-06";

        assertThat(client.get(day).json().get("rows"))
                .hasToString("[{\"key\":\"=m\",\"expected\":24,\"received\":0,\"completeness\":0,"
                        + "\"longest_gap_seconds\":86400,\"state\":\"silent\",\"last_heard\":null}]");
        assertThat(client.get(day + "&format=csv").text().lines()).element(1).isEqualTo("'=m,24,0,0.0,86400,silent,");
        assertThat(client.get(day + "&state=good").json().get("rows")).isEmpty();
        assertThat(client.get("/api/feeds/quiet").json().get("views")).hasSize(2);
    }

    @Test
    void theConsolesGridCutsItsWindowsToTheRange() {
        String grid = "/api/console/feeds/quiet/completeness?key=%3Dm&key=unknown&from=2026-01-04T06:00&to=";

        assertThat(client.get(grid + "2026-01-06T06:00").json())
                .hasToString(
                        "{\"edges\":[\"2026-01-04T06:00:00Z\",\"2026-01-05T00:00:00Z\",\"2026-01-06T00:00:00Z\","
                                + "\"2026-01-06T06:00:00Z\"],\"rows\":[{\"key\":\"=m\",\"expected\":[0,24,6],\"received\":[0,0,0]}]}");
        assertThat(client.get(grid + "2030-01-01").detail()).contains("more than 1000 windows");
    }

    @Test
    void theLastGoodGeoJsonIsServedWithoutItsFile() throws IOException {
        String map = "/api/console/feeds/mapped/map";
        assertThat(client.get(map).json().get("error").asText()).isEqualTo("the home has no file sites/town.geojson");

        api.write("sites/town.geojson", "{\"type\": \"Feature\", \"properties\": {\"name\": \"Cœur\"}}");
        String digest = client.get(map).json().get("geojson_digest").textValue();
        Path file = api.write("sites/town.geojson", "{\n\"type\": Feature}");
        assertThat(client.get(map).json().get("error").asText()).startsWith("sites/town.geojson:2");

        Files.delete(file);
        assertThat(client.get(map).json().get("geojson_digest").asText()).isEqualTo(digest);
        assertThat(client.get(map + "/geojson").text()).contains("FeatureCollection", "Cœur");
    }

    @Test
    void theTileServerIsAllowedForImagesOnly() {
        assertThat(client.get("/login").header("Content-Security-Policy"))
                .contains("img-src 'self' data: http://127.0.0.1:8081;")
                .containsOnlyOnce("127.0.0.1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            plain/quality                                      | 404 | every: 15m
            plain/sites                                        | 404 | has no sites
            plain/views/use?by=site.district                   | 400 | has no sites
            plain/views/use?with.completeness=true             | 400 | every: 15m
            quiet/views/use?with.completeness=true&layer=batch | 400 | counts both layers
            quiet/views/use?site.distrct=North                 | 400 | site.district
            quiet/views/use?site.latitude=north                | 400 | must be a double
            quiet/views/whole?by=site.district                 | 400 | 'meter' is not one of its dimensions
            quiet/views/_presence_300                          | 404 | there is no view
            quiet/quality?from=2026-02-01&to=2026-01-01        | 400 | 'from' is after 'to'
            quiet/quality?form=2026-02-01                      | 400 | unknown parameter 'form'
            """)
    void aBadRequestSaysWhatToChange(String route, int status, String detail) {
        Reply reply = client.get("/api/feeds/" + route);

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.detail()).contains(detail);
    }

    private static String districts() {
        String csv = client.get("/api/feeds/meters/views/use?grain=all&by=site.district&format=csv")
                .text();
        return String.join(" ", csv.lines().skip(1).toList());
    }
}
