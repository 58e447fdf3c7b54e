package io.twolane.server.airflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Route;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ListFiltersIT {
    private static final String NOOP = "\ntasks: {n: {type: noop}}";

    private AirflowApi api;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        api = new AirflowApi(folder);
        api.write("cron.yaml", "paused: true\nschedule: 0 1 * * *" + NOOP);
        api.write("every.yaml", "paused: true\nschedule: 15m" + NOOP);
        api.write("follower.yaml", "paused: true\nschedule: {after: cron}" + NOOP);
        api.write("once.yaml", "paused: true\nschedule: '@once'" + NOOP);
        api.write("service.yaml", "paused: true\nservice: true" + NOOP);
        api.write("job.yaml", NOOP);
        run(
                "cron",
                "r1",
                "'logical_date': '2024-01-01T00:00:00+0000', 'conf': {'city': 'Oslo', 'token': 'a\\\"hidden'}",
                "success");
        run("job", "r2", "'conf': {'city': 'Bern', 'rows': 3}", "success");
        api.write("job.yaml", "tasks: {s: {type: shell, command: exit 1, pool: narrow}}");
        run("job", "r3", "'conf': {}", "failed");
        api.ok("POST", "/dags/every/dagRuns", "{'dag_run_id': 'r4', 'run_after': '2999-01-01', 'conf': {'z': 1}}");
        api.write("bad.yaml", "tasks: {}");
        api.write("awful.yaml", "tasks: {}");
    }

    @AfterAll
    void stop() {
        api.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            dag_id_pattern=CR%20%7C%20j_b%7C               ; cron job
            dag_id_pattern=%7C                             ; ''
            dag_id_pattern=~&paused=false                  ; job
            owners=ada                                     ; ''
            bundle_name=home&paused=false                  ; job
            bundle_name=other                              ; ''
            bundle_version=1                               ; ''
            is_favorite=true                               ; ''
            is_favorite=false&paused=false                 ; job
            has_asset_schedule=true                        ; follower
            asset_dependency=cron                          ; follower
            timetable_type=CronDataIntervalTimetable       ; cron
            timetable_type=DeltaDataIntervalTimetable      ; every
            timetable_type=OnceTimetable&timetable_type=NullTimetable ; job once
            timetable_type=ContinuousTimetable&timetable_type=AssetTriggeredTimetable ; follower service
            dag_run_state=failed&dag_run_state=queued      ; every job
            dag_run_start_date_gte=2024-01-01              ; cron job
            dag_run_end_date_lt=2024-01-01                 ; ''
            order_by=state&limit=3                         ; job every cron
            order_by=-start_date&limit=2                   ; job cron
            """)
    void dags(String query, String ids) {
        assertThat(listed("/dags?" + query, "dags", "dag_id")).isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            logical_date_gte=2024-01-01T00:00:00.000000%2B0000 ; r1
            logical_date_gt=2024-01-01T01:00:00+0100           ; ''
            duration_gte=0                                     ; r1 r2 r3
            duration_gt=3600.5                                 ; ''
            conf_contains=Oslo                                 ; r1
            conf_contains=%22Bern%22,%20%22rows%22:%203        ; r2
            conf_contains=hidden                               ; ''
            conf_contains=%22token%22:%22***%22%7D             ; r1
            dag_version=2                                      ; r3
            bundle_version=1                                   ; ''
            partition_key_pattern=a                            ; ''
            partition_key_pattern=~&state=queued               ; r4
            run_id_pattern=r1%7Cr3                             ; r1 r3
            order_by=conf&conf_contains=city                   ; r2 r1
            """)
    void runs(String query, String ids) {
        assertThat(listed("/dags/~/dagRuns?" + query, "dag_runs", "dag_run_id")).isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            duration_lt=3600             ; r1 r2 r3
            pool_name_pattern=arr        ; r3
            operator_name_pattern=SHELL  ; r3
            queue=default                ; ''
            queue_name_pattern=d         ; ''
            executor=local               ; ''
            version_number=1             ; r1 r2 r4
            try_number=0                 ; r4
            map_index=0                  ; ''
            map_index=-1&order_by=-rendered_map_index ; r1 r2 r3 r4
            """)
    void taskInstances(String query, String runIds) {
        assertThat(listed("/dags/~/dagRuns/~/taskInstances?" + query, "task_instances", "dag_run_id"))
                .isEqualTo(runIds);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            {}                                                        ; r1 r2 r3 r4
            {'dag_ids': ['cron', 'every'], 'order_by': '-run_id'}     ; r4 r1
            {'dag_ids': [], 'states': ['failed', null]}               ; r3
            {'states': [null]}                                        ; ""
            {'page_limit': 2, 'page_offset': 1, 'states': null}       ; r2 r3
            {'logical_date_lte': '2024-01-01T00:00:00.000000+0000'}   ; r1
            {'duration_gte': 0, 'duration_lt': 3.6e3}                 ; r1 r2 r3
            {'conf_contains': 'Bern'}                                 ; r2
            """)
    void runsInABatch(String body, String ids) {
        assertThat(String.join(
                        " ", AirflowApi.column(api.ok("POST", "/dags/~/dagRuns/list", body), "dag_runs", "dag_run_id")))
                .isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            {'dag_ids': ['job'], 'task_ids': ['n']}         ; r2
            {'dag_run_ids': ['r1', 'r3'], 'pool': ['narrow']} ; r3
            {'state': [null, 'failed']}                     ; r3 r4
            {'queue': ['default']}                          ; ""
            {'run_after_gt': '2998-01-01'}                  ; r4
            """)
    void taskInstancesInABatch(String body, String runIds) {
        JsonNode answer = api.ok("POST", "/dags/~/dagRuns/~/taskInstances/list", body);
        assertThat(String.join(" ", AirflowApi.column(answer, "task_instances", "dag_run_id")))
                .isEqualTo(runIds);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            /dags/job/dagRuns/list            ; {}                      ; must be ~
            /dags/~/dagRuns/list?state=failed ; {}                      ; unknown parameter
            /dags/~/dagRuns/list              ; {'state': ['failed']}   ; did you mean 'states'
            /dags/~/dagRuns/list              ; {'dag_ids': 'job'}      ; a list of texts
            /dags/~/dagRuns/list              ; {'states': ['done']}    ; one of queued
            /dags/~/dagRuns/list              ; {'end_date_gt': {}}     ; a single value
            /dags/~/dagRuns/list              ; {'page_limit': -1}      ; page_limit
            """)
    void aBatchFilterThatCannotBeAppliedIsRefused(String path, String body, String cause) {
        var reply = api.send("POST", path, body);

        assertThat(reply.status()).isEqualTo(422);
        assertThat(reply.text()).contains(cause);
    }

    @Test
    void statsAndVersions() {
        assertThat(listed("/dagStats?dag_ids=", "dags", "dag_id")).isEqualTo("cron every job");
        assertThat(api.get("/dagStats?dag_ids=job&dag_ids=once")
                        .at("/dags/0/stats")
                        .findValuesAsText("count"))
                .containsExactly("0", "0", "1", "1");
        assertThat(listed("/dags/job/dagVersions?order_by=-version_number", "dag_versions", "version_number"))
                .isEqualTo("2 1");
        assertThat(listed("/dags/~/dagVersions?version_number=2", "dag_versions", "dag_id"))
                .isEqualTo("job");
    }

    @Test
    void importErrors() {
        assertThat(listed("/importErrors?order_by=bundle_name&order_by=stacktrace", "import_errors", "filename"))
                .isEqualTo("dags/awful.yaml dags/bad.yaml");
    }

    @Test
    void everyQueryParameterAndOrderInAirflowsDocumentIsKnown() {
        assumeTrue(api.spec.isPresent(), "needs -Dtwolane.shared");
        List<String> sorted = new ArrayList<>();
        for (Route route : api.routes) {
            Map<String, JsonNode> parameters = api.spec.get().queryParameters(route);
            assertThat(parameters.keySet())
                    .as(route.path())
                    .isSubsetOf(route.parameters().stream().map(Parameter::name).toList());
            String description = parameters
                    .getOrDefault("order_by", MissingNode.getInstance())
                    .path("description")
                    .asText();
            Matcher supported = Pattern.compile("attributes: `(.*)`").matcher(description);
            if (supported.find() && !MappedRoutesIT.isForItems(route)) {
                String path = route.path().substring("/api/v2".length()).replaceAll("\\{\\w+}", "~");
                for (String field : supported.group(1).split(", ")) {
                    api.get(path + "?order_by=-" + field);
                    sorted.add(field);
                }
            }
        }
        assertThat(sorted).contains("state", "conf", "rendered_map_index", "stacktrace");
    }

    private void run(String dag, String id, String fields, String state) {
        api.ok("POST", "/dags/" + dag + "/dagRuns", "{'dag_run_id': '" + id + "', " + fields + "}");
        api.await("/dags/" + dag + "/dagRuns/" + id, "state", state);
    }

    private String listed(String path, String collection, String field) {
        return String.join(" ", AirflowApi.column(api.get(path), collection, field));
    }
}
