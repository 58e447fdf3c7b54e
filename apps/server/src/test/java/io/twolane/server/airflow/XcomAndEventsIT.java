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
    void laterTasksGetTheChangedValuesOfAMappedTasksItems() throws IOException {
        api.write("fan.yaml", """
                tasks:
                  each: {type: shell, for_each: [a, b, c], command: 'echo "seen=$TWOLANE_ITEM" > $TWOLANE_OUTPUT'}
                  all: {type: shell, after: each, command: 'echo "got=$TWOLANE_VALUE_EACH_SEEN" > $TWOLANE_OUTPUT'}
                """);
        String run = "/dags/fan/dagRuns/fan";
        String values = run + "/taskInstances/each/xcomEntries";
        api.ok("POST", "/dags/fan/dagRuns", "{'dag_run_id': 'fan'}");
        api.await(run, "state", "success");
        assertThat(column(api.get(values), "xcom_entries", "map_index")).containsExactly("0", "1", "2");
        assertThat(api.get(values + "/seen?map_index=1").path("value").asText()).isEqualTo("b");
        assertThat(api.send("GET", values + "/seen", "").detail()).contains("is mapped");
        JsonNode batch = api.ok(
                "POST", "/dags/~/dagRuns/~/taskInstances/list", "{'dag_ids': ['fan'], 'order_by': '-map_index'}");
        assertThat(column(batch, "task_instances", "map_index")).containsExactly("2", "1", "0", "-1");

        api.ok("PATCH", values + "/seen", "{'value': 'x', 'map_index': 1}");
        api.send("DELETE", values + "/seen?map_index=2", "");
        api.ok("POST", "/dags/fan/clearTaskInstances", "{'task_ids': ['all'], 'only_failed': false, 'dry_run': false}");
        api.await(run, "state", "success");

        assertThat(api.get(run + "/taskInstances/all/xcomEntries/got")
                        .path("value")
                        .asText())
                .isEqualTo("[\"a\",\"x\"]");
        assertThat(column(api.get("/eventLogs?map_index=1"), "event_logs", "event"))
                .containsExactly("xcom.change");
    }

    @Test
    void aChangeThatCannotHoldIsRefused() throws IOException {
        api.write("later.yaml", "tasks: {n: {type: noop}}");
        api.ok("POST", "/dags/later/dagRuns", "{'dag_run_id': 'r', 'run_after': '2999-01-01'}");
        String waiting = "/dags/later/dagRuns/r/taskInstances/n/xcomEntries";
        assertThat(api.send("POST", waiting, "{'key': 'k', 'value': 1}").detail())
                .contains("has not ended");

        api.ok("PATCH", "/dags/later/dagRuns/r", "{'state': 'success'}");
        api.ok("POST", waiting, "{'key': 'k', 'value': [1]}");

        assertThat(api.send("POST", waiting, "{'key': 'k', 'value': 2}").status())
                .isEqualTo(409);
        assertThat(api.send("POST", waiting, "{'key': 'a b', 'value': 2}").status())
                .isEqualTo(400);
        assertThat(api.send("PATCH", waiting + "/k", "{'value': '" + "x".repeat(20_000) + "'}")
                        .detail())
                .contains("at most");
        assertThat(api.send(Role.OPERATOR, "DELETE", waiting + "/k", "").status())
                .isEqualTo(403);
        assertThat(api.get(waiting + "/k").path("value").asText()).isEqualTo("[1]");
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
            dag_id=load&event_pattern=task&excluded_events=task.mark ; task.clear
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
