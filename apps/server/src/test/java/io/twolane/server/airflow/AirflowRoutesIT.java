package io.twolane.server.airflow;

import static io.twolane.server.airflow.AirflowApi.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.server.http.Role;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class AirflowRoutesIT {
    private AirflowApi api;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        api = new AirflowApi(folder);
        api.write("export.yaml", """
                schedule: "30 2 * * 1-5"
                timezone: Europe/Paris
                paused: true
                tags: [nightly, billing]
                dagrun_timeout: 1h
                params: {city: Paris, api_token: not-for-viewers}
                tasks:
                  fetch: {type: shell, command: 'echo "to $TWOLANE_PARAM_CITY"; echo rows=3 > $TWOLANE_OUTPUT', timeout: 10m}
                  tell: {type: noop, after: fetch}
                """);
        api.write(
                "flaky.yaml",
                "tasks: {a: {type: shell, command: 'test $TWOLANE_TRY_NUMBER = 2'}, b: {type: noop, after: a}}");
        api.write("slow.yaml", "tags: billing\ntasks: {a: {type: shell, command: echo begun; sleep 600}}");
        api.write("daily.yaml", "schedule: '@daily'\npaused: true\ntasks: {a: {type: noop, pool: daily}}");
        api.write("broken.yaml", "tasks:\n  a: {type: shel}");
    }

    @AfterAll
    void stop() {
        api.close();
    }

    @Test
    void dagsAreListedFilteredAndPaged() {
        JsonNode page = api.get("/dags?limit=2&offset=1&order_by=-dag_id");
        assertThat(column(page, "dags", "dag_id")).containsExactly("flaky", "export");
        assertThat(page.path("total_entries").asInt()).isEqualTo(4);
        assertThat(column(api.get("/dags?tags=billing"), "dags", "dag_id")).containsExactly("export", "slow");
        assertThat(column(api.get("/dags?tags=billing&tags=nightly&tags_match_mode=all"), "dags", "dag_id"))
                .containsExactly("export");
        assertThat(column(api.get("/dags?paused=true&dag_id_pattern=AI"), "dags", "dag_id"))
                .containsExactly("daily");
    }

    @Test
    void aDagIsDescribedWithoutItsSensitiveParams() {
        assertThat(api.get("/dags/export").path("timetable_description").asText())
                .isEqualTo("At 02:30 on Monday to Friday (Europe/Paris)");
        assertThat(api.get("/dags/export/details").path("params").toString())
                .isEqualTo("{\"city\":\"Paris\",\"api_token\":\"***\"}");
        assertThat(api.get("/dagSources/export?version_number=1")
                        .path("content")
                        .asText())
                .contains("api_token: ***");
        assertThat(api.as(Role.VIEWER)
                        .with("Accept", "text/plain")
                        .get("/api/v2/dagSources/export")
                        .text())
                .startsWith("schedule:")
                .contains("api_token: ***");
        assertThat(column(api.get("/dags/export/tasks"), "tasks", "task_id")).containsExactly("fetch", "tell");
        assertThat(api.get("/dags/export/tasks/fetch")
                        .at("/execution_timeout/seconds")
                        .asInt())
                .isEqualTo(600);
    }

    @Test
    void dagsArePausedOneOrManyAtATime() {
        assertThat(api.ok("PATCH", "/dags/flaky?update_mask=is_paused", "{'is_paused': true}")
                        .path("is_paused")
                        .asBoolean())
                .isTrue();
        assertThat(column(api.ok("PATCH", "/dags?dag_id_pattern=flaky", "{'is_paused': false}"), "dags", "is_paused"))
                .containsExactly("false");
    }

    @Test
    void aTriggeredRunTakesItsConfAndCannotBeTriggeredTwice() {
        String body = "{'dag_run_id': 'one', 'logical_date': '2024-01-02T02:30:00+0100', 'conf': {'city': 'Oslo'}}";
        JsonNode queued = api.ok("POST", "/dags/export/dagRuns", body);
        assertThat(queued.path("state").asText()).isEqualTo("queued");
        assertThat(queued.path("data_interval_end").asText()).isEqualTo("2024-01-03T01:30:00Z");
        assertThat(queued.path("triggering_user_name").asText()).isEqualTo("operator");
        assertThat(api.send("POST", "/dags/export/dagRuns", body).status()).isEqualTo(409);

        api.await("/dags/export/dagRuns/one", "state", "success");

        JsonNode log = api.get("/dags/export/dagRuns/one/taskInstances/fetch/logs/1");
        assertThat(column(log, "content", "event")).containsExactly("to Oslo", "[twolane] Try 1 ended as success");
        assertThat(log.path("continuation_token").isNull()).isTrue();
        assertThat(column(
                        api.get("/dags/~/dagRuns?state=success&logical_date_gte=2024-01-02&run_type=manual"),
                        "dag_runs",
                        "dag_run_id"))
                .containsExactly("one");
        assertThat(column(
                        api.get("/dags/export/dagRuns/~/taskInstances?state=success&order_by=-task_id"),
                        "task_instances",
                        "task_id"))
                .containsExactly("tell", "fetch");
        assertThat(api.send("DELETE", "/dags/export/dagRuns/one", "").status()).isEqualTo(204);
        assertThat(api.send("GET", "/dags/export/dagRuns/one", "").status()).isEqualTo(404);
    }

    @Test
    void clearingIsADryRunUnlessToldOtherwise() {
        String id =
                api.ok("POST", "/dags/flaky/dagRuns", "{}").path("dag_run_id").asText();
        String run = "/dags/flaky/dagRuns/" + id;
        api.await(run, "state", "failed");

        JsonNode dry = api.ok("POST", "/dags/flaky/clearTaskInstances", "{'dag_run_id': '" + id + "'}");
        assertThat(column(dry, "task_instances", "state")).containsExactly("failed", "upstream_failed");
        assertThat(api.ok("POST", run + "/clear", "{}")).isEqualTo(dry);
        assertThat(api.get(run).path("state").asText()).isEqualTo("failed");

        api.ok(
                "POST",
                "/dags/flaky/clearTaskInstances",
                "{'dry_run': false, 'task_ids': ['a'], 'dag_run_id': '" + id + "'}");
        api.await(run, "state", "success");
        assertThat(column(api.get(run + "/taskInstances/a/tries"), "task_instances", "state"))
                .containsExactly("failed", "success");
        assertThat(api.get(run + "/taskInstances/a/tries/1").path("reason").asText())
                .isEqualTo("exit code 1");

        api.ok("POST", run + "/clear", "{'dry_run': false}");
        api.await(run, "state", "failed");
        String mark = "{'new_state': 'success'}";
        assertThat(column(api.ok("PATCH", run + "/taskInstances/a/dry_run", mark), "task_instances", "state"))
                .containsExactly("failed");
        api.ok("PATCH", run + "/taskInstances/a", mark);
        api.await(run, "state", "success");
        assertThat(api.send("PATCH", run + "/taskInstances/a", mark).status()).isEqualTo(409);
    }

    @Test
    void aLogIsFollowedUntilItsRunIsCancelled() {
        api.ok("POST", "/dags/slow/dagRuns", "{'dag_run_id': 'long', 'logical_date': null}");
        String task = "/dags/slow/dagRuns/long/taskInstances/a";
        api.await(task, "state", "running");
        String token = api.await(task + "/logs/1", "content", ".*begun.*")
                .path("continuation_token")
                .asText();
        var lines = api.as(Role.VIEWER)
                .with("Accept", "application/json;q=0.5, application/x-ndjson")
                .get("/api/v2" + task + "/logs/1");
        assertThat(lines.header("Content-Type")).startsWith("application/x-ndjson");
        assertThat(lines.text()).matches("\\{\"event\":\"begun\",\"timestamp\":\"[^\"]+\"}\n");
        assertThat(lines.header("Airflow-Continuation-Token")).isEqualTo(token);
        assertThat(api.send("DELETE", "/dags/slow/dagRuns/long", "").status()).isEqualTo(400);

        JsonNode cancelled = api.ok("PATCH", "/dags/slow/dagRuns/long", "{'state': 'failed', 'note': 'too slow'}");

        assertThat(cancelled.path("note").asText()).isEqualTo("too slow");
        assertThat(column(api.await(task + "/logs/1?token=" + token, "continuation_token", "null"), "content", "event"))
                .doesNotContain("begun")
                .endsWith("[twolane] Try 1 ended as failed: cancelled by operator");
    }

    @Test
    void aBackfillWaitsForItsPoolAndCanBePausedAndCancelled() {
        assertThat(api.send("POST", "/pools", "{'name': 'daily', 'slots': 0}").status())
                .isEqualTo(201);
        String body =
                "{'dag_id': 'daily', 'from_date': '2024-01-01T00:00:00Z', 'to_date': '2024-01-03T00:00:00Z', 'max_active_runs': 1}";
        assertThat(column(api.ok("POST", "/backfills/dry_run", body), "backfills", "logical_date"))
                .containsExactly("2024-01-01T00:00:00Z", "2024-01-02T00:00:00Z", "2024-01-03T00:00:00Z");
        String backfill = "/backfills/" + api.ok("POST", "/backfills", body).path("id");
        assertThat(api.send("POST", "/backfills", body).status()).isEqualTo(409);
        assertThat(api.get("/pools/daily").path("scheduled_slots").asInt()).isEqualTo(1);
        assertThat(api.ok("PUT", backfill + "/pause", "").path("is_paused").asBoolean())
                .isTrue();
        assertThat(api.ok("PUT", backfill + "/unpause", "").path("is_paused").asBoolean())
                .isFalse();
        api.ok("PUT", backfill + "/cancel", "");

        api.ok("PATCH", "/pools/daily", "{'slots': 1}");

        api.await(backfill, "completed_at", "\\d.*");
        assertThat(column(api.get("/dags/daily/dagRuns"), "dag_runs", "state"))
                .containsExactly("success", "failed", "failed");
        assertThat(column(api.get("/backfills?dag_id=daily"), "backfills", "dag_id"))
                .containsExactly("daily");
        assertThat(api.send("DELETE", "/pools/daily", "").status()).isEqualTo(204);
        assertThat(column(api.get("/pools"), "pools", "name")).containsExactly("default_pool");
    }

    @Test
    void whatARunLeavesBehindIsListed() {
        String run = "/dags/export/dagRuns/two";
        api.ok("POST", "/dags/export/dagRuns", "{'dag_run_id': 'two'}");
        api.await(run, "state", "success");

        assertThat(column(api.get(run + "/taskInstances/~/xcomEntries"), "xcom_entries", "key"))
                .containsExactly("rows");
        assertThat(api.get(run + "/taskInstances/fetch/xcomEntries/rows")
                        .path("value")
                        .asText())
                .isEqualTo("3");
        String values = run + "/taskInstances/tell/xcomEntries";
        api.ok("POST", values, "{'key': 'told', 'value': 'once'}");
        assertThat(api.ok("PATCH", values + "/told", "{'value': 2}")
                        .path("value")
                        .asText())
                .isEqualTo("2");
        assertThat(api.send("DELETE", values + "/told", "").status()).isEqualTo(204);
        assertThat(column(api.ok("POST", "/dags/~/dagRuns/list", "{'dag_ids': ['export']}"), "dag_runs", "dag_run_id"))
                .containsExactly("two");
        assertThat(column(
                        api.ok("POST", "/dags/~/dagRuns/~/taskInstances/list", "{'dag_run_ids': ['two']}"),
                        "task_instances",
                        "task_id"))
                .containsExactly("fetch", "tell");
        assertThat(api.get("/dagStats?dag_ids=export").findValuesAsText("count"))
                .containsExactly("0", "0", "1", "0");
        JsonNode event = api.get("/eventLogs?run_id=two").at("/event_logs/0");
        assertThat(api.get("/eventLogs/" + event.path("event_log_id"))).isEqualTo(event);
        api.send("DELETE", run, "");
    }

    @Test
    void aVariableIsMadeChangedAndDeleted() {
        api.ok("POST", "/variables", "{'key': 'city', 'value': 'Oslo'}");
        api.ok("PATCH", "/variables/city", "{'key': 'city', 'value': 'Bern'}");
        api.ok("PATCH", "/variables", "{'actions': [{'action': 'create', 'entities': [{'key': 'n', 'value': '1'}]}]}");

        assertThat(api.get("/variables/city").path("value").asText()).isEqualTo("Bern");
        assertThat(api.send("DELETE", "/variables/city", "").status()).isEqualTo(204);
        assertThat(column(api.get("/variables"), "variables", "key")).containsExactly("n");
    }

    @Test
    void tagsAndVersionsAreListed() {
        assertThat(api.get("/dagTags").path("tags")).hasToString("[\"billing\",\"nightly\"]");
        assertThat(api.get("/dags/export/dagVersions").at("/dag_versions/0"))
                .isEqualTo(api.get("/dags/export/dagVersions/1"));
    }

    @Test
    void importErrorsHealthAndTheVersionAreReported() {
        JsonNode error = api.get("/importErrors").at("/import_errors/0");
        assertThat(error.path("stack_trace").asText())
                .isEqualTo("dags/broken.yaml:2: unknown task type 'shel'; did you mean 'shell'?");
        assertThat(api.get("/importErrors/" + error.path("import_error_id"))).isEqualTo(error);
        assertThat(api.get("/monitor/health").at("/scheduler/status").asText()).isEqualTo("healthy");
        assertThat(api.get("/version")).hasToString("{\"version\":\"3.2.0\",\"git_version\":\"1.2.3\"}");
        assertThat(api.as(Role.ANYONE).get("/api/v2/version").json()).isEqualTo(api.get("/version"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            GET    | /dags/missing                    | ""                                    | 404 | There is no DAG 'missing'
            GET    | /dags/missing/dagRuns            | ""                                    | 404 | There is no DAG
            GET    | /dags/slow/dagRuns/no/taskInstances | ""                                 | 404 | has no run 'no'
            GET    | /dags?order_by=dag_id;--         | ""                                    | 400 | Cannot sort or filter by
            GET    | /dags?limit=-1                   | ""                                    | 422 | limit
            GET    | /dags/slow/dagRuns?state=done    | ""                                    | 422 | one of queued
            GET    | /dags?dag_id_prefix_pattern=a    | ""                                    | 422 | unknown parameter
            GET    | /dags/slow/dagRuns?duration_gt=x | ""                                    | 422 | a number
            GET    | /dags/slow/dagRuns?dag_version=x | ""                                    | 422 | a whole number
            POST   | /dags/slow/clearTaskInstances    | {'task_ids': [['a', 'b']]}            | 422 | paired with a map index
            PATCH  | /dags/slow                       | {}                                    | 422 | is required
            PATCH  | /dags?owner=ada                  | {'is_paused': true}                   | 422 | unknown parameter
            POST   | /dags/missing/dagRuns            | {}                                    | 404 | There is no DAG
            POST   | /dags/slow/dagRuns               | {'config': {}}                        | 422 | did you mean 'conf'
            POST   | /dags/slow/dagRuns               | {'conf': [1]}                         | 422 | must be an object
            POST   | /dags/slow/dagRuns               | {'logical_date': '2024-02-30'}        | 422 | a time such as
            POST   | /dags/slow/dagRuns               | {'dag_run_id': '../x'}                | 400 | A run id holds
            POST   | /dags/slow/dagRuns               | {'dag_run_id': 'scheduled__x'}        | 400 | scheduler's own
            POST   | /dags/slow/clearTaskInstances    | {'reset_dag_runs': false}             | 400 | does not support
            POST   | /backfills | {'dag_id': 'slow', 'from_date': '2024-01-01', 'to_date': '2024-01-02'}  | 400 | no schedule
            POST   | /backfills/dry_run | {'dag_id': 'daily', 'from_date': '1024-01-01', 'to_date': '2024-01-02'} | 400 | at most
            GET    | /backfills/999                   | ""                                    | 404 | no backfill
            POST   | /pools                           | {'name': 'default_pool', 'slots': 1}  | 409 | already
            POST   | /pools                           | {'name': 'p', 'slots': -2}            | 400 | 0 or more
            DELETE | /pools/default_pool              | ""                                    | 400 | cannot be deleted
            """)
    void aBadRequestIsRefusedWithItsCause(String method, String path, String body, int status, String cause) {
        var reply = api.send(method, path, body);

        assertThat(reply.status()).as(reply.text()).isEqualTo(status);
        assertThat(reply.json().path("detail").toString()).contains(cause);
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void everyRouteHasGivenAnAnswerThatFitsAirflowsDocument() {
        assumeTrue(api.spec.isPresent(), "needs -Dtwolane.shared");
        AirflowSpec spec = api.spec.get();

        assertThat(spec.validated())
                .containsExactlyInAnyOrderElementsOf(api.routes.stream()
                        .filter(route -> !MappedRoutesIT.isForItems(route))
                        .map(route -> route.method() + " " + route.path())
                        .toList());
        JsonNode runSchema = Json.read("{\"$ref\": \"#/components/schemas/DAGRunResponse\"}", JsonNode.class);
        assertThat(spec.faults(runSchema, api.get("/dags/slow"))).isNotEmpty();
    }
}
