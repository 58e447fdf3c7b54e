package io.twolane.server.answer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.feed.Feed;
import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.http.Role;
import io.twolane.serving.incident.ConditionIncidents;
import io.twolane.serving.incident.Readings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentRoutesIT {
    private static final String FEED = "/api/feeds/roads/";

    /** 08:00 in Paris on 1 March 2024, in microseconds. */
    private static final long EIGHT = 1_709_276_400_000_000L;

    private static final long MINUTE = 60_000_000;

    private static TestApi api;
    private static TestClient operator;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home);
        operator = api.as(Role.OPERATOR);
        Feed feed = api.adopt("""
                {name: roads, paused: true, timezone: Europe/Paris, columns: {sensor: string, speed: double},
                 stream: {}, sites: {key: sensor}, alerts: {jam: {key: [sensor], when: speed < 20}}}""");
        Readings over = new Readings(0);
        over.addMatch(EIGHT, 15);
        over.addMatch(EIGHT + MINUTE, 7.5);
        over.addClear(EIGHT + 10 * MINUTE);
        Readings going = new Readings(0);
        going.addMatch(EIGHT + 30 * MINUTE, 12);
        api.services()
                .serving()
                .database()
                .jdbi()
                .useTransaction(handle -> new ConditionIncidents(
                                handle, feed, feed.alerts().get(0))
                        .add(Map.of("S1", List.of(over), "=S2", List.of(going))));
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            alert=jam                                 | =S2 S1
            open=true                                 | =S2
            key=S1                                    | S1
            from=2024-03-01T08:05&to=2024-03-01T08:30 | S1
            from=2024-03-01T08:10                     | =S2
            limit=1&offset=1                          | S1
            """)
    void theListIsFiltered(String query, String keys) {
        assertThat(operator.get(FEED + "incidents?" + query).json().findValuesAsText("key"))
                .containsExactly(keys.split(" "));
    }

    @Test
    void theConsoleGetsTheOpenOnesWithTheirSitesPresentNames() {
        operator.put(FEED + "sites", "sensor,name,valid_from,valid_to\n=S2,Old,,2020-01-01\n=S2,Quay,2020-01-01,\n");

        JsonNode open = operator.get("/api/console/incidents").json();

        assertThat(open.path("total").asInt()).isEqualTo(1);
        assertThat(open.at("/rows/0/site_name").asText()).isEqualTo("Quay");
        assertThat(open.at("/rows/0/key_values")).hasToString("{\"sensor\":\"=S2\"}");
        assertThat(operator.get("/api/console/incidents?feed=other").json().path("rows"))
                .isEmpty();
    }

    @Test
    void theCsvHasTheSameFieldsAndRunsNoFormula() {
        JsonNode row = operator.get(FEED + "incidents?key=S1").json().at("/rows/0");
        List<String> lines =
                operator.get(FEED + "incidents?format=csv").text().lines().toList();

        assertThat(row.path("message").asText()).isEqualTo("S1: jam from 2024-03-01 08:00 to 08:10, lowest speed 7.5");
        assertThat(lines).hasSize(3);
        assertThat(row.fieldNames()).toIterable().containsExactly(lines.get(0).split(","));
        assertThat(lines.get(1)).contains("'=S2").doesNotContain(",=S2", "\"=S2");
        assertThat(lines.get(2)).contains(",jam,S1,false,2024-03-01T07:00:00Z,2024-03-01T07:10:00Z,cleared,");
    }

    @Test
    void anAcknowledgementKeepsWhoWasFirstAndIsAudited() {
        String path = FEED + "incidents/"
                + operator.get(FEED + "incidents?open=true").json().at("/rows/0/id") + "/acknowledge";

        JsonNode first = operator.post(path, "{\"note\": \"a crash\"}").json();

        assertThat(first.path("acknowledged_by").asText()).isEqualTo("operator");
        assertThat(api.as(Role.ADMIN)
                        .post(path, "")
                        .json()
                        .path("acknowledged_by")
                        .asText())
                .isEqualTo("operator");
        assertThat(operator.get(FEED + "incidents?acknowledged=true").json().findValuesAsText("note"))
                .containsExactly("a crash");
        assertThat(audit("incident.acknowledge")).contains("a crash");
        assertThat(operator.post(FEED + "incidents/x/acknowledge", "").status()).isEqualTo(404);
    }

    @Test
    void aMuteShowsOnItsKeysIncidentsUntilItIsEnded() {
        JsonNode mute = operator.post(FEED + "mutes", "{\"key\": \"S1\", \"for\": \"2h\", \"reason\": \"works\"}")
                .json();

        assertThat(operator.get(FEED + "mutes").json().path("rows")).containsExactly(mute);
        assertThat(operator.get(FEED + "incidents").json().findValuesAsText("muted_until"))
                .containsExactly("null", mute.path("until").asText());
        assertThat(audit("mute.create")).contains("S1", "2h", "works");
        assertThat(operator.delete(FEED + "mutes/" + mute.path("id")).status()).isEqualTo(200);
        assertThat(operator.delete(FEED + "mutes/" + mute.path("id")).status()).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"key": "S1"}                  | say how long
            {"for": "soon"}                | is not a duration
            {"for": "999999d"}             | from 1s to 366d
            {"for": "1h", "alert": "jamm"} | did you mean 'jam'
            {"for": "1h", "sensor": "S1"}  | unknown field 'sensor'
            """)
    void aFaultyMuteIsRefused(String body, String reason) {
        TestClient.Reply reply = operator.post(FEED + "mutes", body);

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.text()).contains(reason);
    }

    private static String audit(String action) {
        return api.as(Role.ADMIN).get("/api/audit?action=" + action).text();
    }
}
