package io.twolane.server.airflow;

import static io.twolane.server.airflow.AirflowApi.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.http.Route;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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
class MappedRoutesIT {
    private static final String TASKS = "/dags/sites/dagRuns/r/taskInstances";

    private AirflowApi api;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        api = new AirflowApi(folder);
        api.write("sites.yaml", """
                max_active_tasks: 3
                tasks:
                  load:
                    tasks:
                      each:
                        type: shell
                        for_each: [north, east, west]
                        command: echo "at $TWOLANE_ITEM"; test $TWOLANE_MAP_INDEX = 0 -o $TWOLANE_TRY_NUMBER = 2
                  sum: {type: noop, after: load, for_each: [1]}
                  plain: {type: noop}
                """);
        run("r");
    }

    @AfterAll
    void stop() {
        api.close();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void everyRouteForItemsHasGivenAnAnswerThatFitsAirflowsDocument() {
        assumeTrue(api.spec.isPresent(), "needs -Dtwolane.shared");

        assertThat(api.spec.get().validated())
                .containsAll(api.routes.stream()
                        .filter(MappedRoutesIT::isForItems)
                        .map(route -> route.method() + " " + route.path())
                        .toList());
    }

    static boolean isForItems(Route route) {
        return route.path().contains("/{map_index}") || route.path().endsWith("/listMapped");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ?order_by=task_id                                  | 0 1 2 -1 -1
            ?task_group_id=load                                | 0 1 2
            ?map_index=1&map_index=2                           | 1 2
            /load.each/listMapped?state=failed&limit=1&offset=1 | 2
            /load.each/listMapped?order_by=rendered_map_index  | 1 0 2
            /sum/listMapped                                    | ''
            /load.each/1/tries                                 | 1
            /load.each/tries?map_index=2                       | 2
            /plain/-1/tries                                    | -1
            """)
    void itemsAreListedInThePlaceOfTheirTask(String path, String indexes) {
        assertThat(String.join(" ", indexes(api.get(TASKS + path)))).isEqualTo(indexes);
    }

    @Test
    void anItemHasItsOwnValueTriesAndLog() {
        assertThat(api.get(TASKS + "/load.each/1").path("rendered_map_index").asText())
                .isEqualTo("east");
        assertThat(api.get(TASKS + "/load.each/0/tries/1").path("state").asText())
                .isEqualTo("success");
        assertThat(column(api.get(TASKS + "/load.each/logs/1?map_index=2"), "content", "event"))
                .startsWith("at west");
        assertThat(api.get("/dags/sites/tasks/load.each").path("is_mapped").asBoolean())
                .isTrue();
        assertThat(api.get("/dags/sites").path("max_active_tasks").asInt()).isEqualTo(3);
    }

    @Test
    void oneItemIsClearedAndAnotherMarked() {
        String run = run("mended");
        String each = run + "/taskInstances/load.each";
        assertThat(indexes(api.ok("PATCH", each + "/dry_run", "{'new_state': 'success'}")))
                .containsExactly("1", "2");

        assertThat(indexes(api.ok("PATCH", each + "/1/dry_run", "{'new_state': 'success'}")))
                .containsExactly("1");

        JsonNode marked = api.ok("PATCH", each + "/2", "{'new_state': 'success', 'note': 'by hand'}");
        JsonNode cleared = api.ok(
                "POST",
                "/dags/sites/clearTaskInstances",
                "{'dry_run': false, 'dag_run_id': 'mended', 'only_failed': false, 'task_ids': [['load.each', 1]]}");

        api.await(run, "state", "success");
        assertThat(indexes(marked)).containsExactly("2");
        assertThat(indexes(cleared)).containsExactly("1");
        JsonNode items = api.get(each + "/listMapped");
        assertThat(column(items, "task_instances", "try_number")).containsExactly("1", "2", "1");
        assertThat(column(items, "task_instances", "note")).containsExactly("null", "null", "by hand");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /load.each        | 404 | needs a map_index from 0 to 2
            /load.each/logs/1 | 404 | needs a map_index from 0 to 2
            /plain?map_index=0 | 404 | has no map index 0
            /load.each/3      | 404 | has no map index 3
            /load.each/first  | 422 | must be a whole number
            /plain/listMapped | 404 | is not mapped
            /nothing/0        | 404 | has no task
            """)
    void aWrongAddressIsExplained(String path, int status, String text) {
        Reply reply = api.send("GET", TASKS + path, "");

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.text()).contains(text);
    }

    private String run(String id) {
        api.ok("POST", "/dags/sites/dagRuns", "{'dag_run_id': '" + id + "', 'logical_date': null}");
        api.await("/dags/sites/dagRuns/" + id, "state", "failed");
        return "/dags/sites/dagRuns/" + id;
    }

    private static List<String> indexes(JsonNode answer) {
        return column(answer, "task_instances", "map_index");
    }
}
