package io.twolane.server.airflow;

import static io.twolane.server.airflow.AirflowApi.column;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.server.http.Role;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class XcomAndEventsIT {
    /** The id a:+b, as a Python client encodes it. */
    private static final String RUN = "/dags/load/dagRuns/a%3A%2Bb";

    private AirflowApi api;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        api = new AirflowApi(folder);
        api.write("load.yaml", """
                tasks:
                  count: {type: shell, command: 'printf "rows=12\\ncity=Malmö\\n" > $TWOLANE_OUTPUT'}
                  login:
                    type: shell
                    command: 'printf "api_token=fresh\\nurl=u:open-sesame@db?$TWOLANE_PARAM_PASSWORD\\n" > $TWOLANE_OUTPUT'
                """);
        api.ok("POST", "/dags/load/dagRuns", "{'dag_run_id': 'a:+b', 'conf': {'password': 'of-the-run'}}");
        api.await(RUN, "state", "success");
        api.ok("PATCH", RUN + "/taskInstances/count", "{'note': 'checked'}");
        api.ok("POST", "/dags/load/clearTaskInstances", "{'dag_run_id': 'a:+b'}");
        api.send(Role.VIEWER, "PATCH", "/dags/load", "{'is_paused': true}");
    }

    @AfterAll
    void stop() {
        api.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            count/xcomEntries                             ; city rows
            ~/xcomEntries?limit=3&offset=1                ; rows api_token url
            ~/xcomEntries?xcom_key=rows&map_index=-1      ; rows
            ~/xcomEntries?xcom_key_pattern=CIT%7Curl      ; city url
            ~/xcomEntries?task_id_pattern=log             ; api_token url
            ~/xcomEntries?map_index_filter=0              ; ''
            ~/xcomEntries?run_after_lt=2024-01-01         ; ''
            """)
    void aViewerListsTheKeys(String path, String keys) {
        JsonNode answer =
                api.send(Role.VIEWER, "GET", RUN + "/taskInstances/" + path, "").json();

        assertThat(String.join(" ", column(answer, "xcom_entries", "key"))).isEqualTo(keys);
        assertThat(answer.findValues("value")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"count, city, Malmö", "login, api_token, ***", "login, url, u:***@db?***"})
    void anOperatorReadsAValueWithoutItsSecrets(String task, String key, String value) {
        String path = RUN + "/taskInstances/" + task + "/xcomEntries/" + key;

        assertThat(api.get(path).path("value").asText()).isEqualTo(value);
        assertThat(api.send(Role.VIEWER, "GET", path, "").status()).isEqualTo(403);
    }

    @Test
    void aKeyOfAnotherTaskIsNotFound() {
        assertThat(api.send("GET", RUN + "/taskInstances/login/xcomEntries/rows", "")
                        .detail())
                .isEqualTo("The task 'login' has passed on no 'rows'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            dag_id=load                               ; dag.trigger task.mark task.clear dag.pause
            run_id=a%3A%2Bb&order_by=-when            ; task.clear task.mark dag.trigger
            task_id=count                             ; task.mark
            owner=viewer                              ; dag.pause
            event_pattern=task&excluded_events=task.mark ; task.clear
            included_events=user.add&limit=1          ; user.add
            before=2024-01-01                         ; ''
            try_number=1                              ; ''
            """)
    void eventsAreFiltered(String query, String events) {
        assertThat(String.join(" ", column(api.get("/eventLogs?" + query), "event_logs", "event")))
                .isEqualTo(events);
    }

    @Test
    void onlyAnAdminReadsEventsAndARefusedChangeSaysSo() {
        String extra =
                api.get("/eventLogs?owner=viewer").at("/event_logs/0/extra").asText();

        assertThat(Json.read(extra, JsonNode.class).path("status").asInt()).isEqualTo(403);
        assertThat(api.send(Role.OPERATOR, "GET", "/eventLogs", "").status()).isEqualTo(403);
        assertThat(api.send(Role.OPERATOR, "GET", "/eventLogs/1", "").status()).isEqualTo(403);
    }
}
