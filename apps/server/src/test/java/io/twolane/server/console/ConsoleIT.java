package io.twolane.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.server.TestApi;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.http.Role;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsoleIT {
    private static final String TASKS =
            "tasks: {second: {type: noop, after: [first]}, first: {type: shell, command: 'true'}}";

    private static TestApi api;
    private static TestClient operator;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home);
        operator = api.as(Role.OPERATOR);
        api.write("dags/alpha.yaml", "dag_id: alpha\ntags: [Nightly]\n" + TASKS);
        api.write("dags/beta.yaml", "dag_id: beta\npaused: true\nowner: Roads\n" + TASKS);
        api.write("dags/gamma.yaml", "dag_id: gamma\n" + TASKS);
        operator.post("/api/reload", "{}");
        for (String run : List.of("old", "new")) {
            operator.post("/api/v2/dags/gamma/dagRuns", "{\"dag_run_id\": \"" + run + "\"}");
            String state = run.equals("old") ? "success" : "failed";
            operator.patch(
                    "/api/v2/dags/gamma/dagRuns/" + run + "/taskInstances/first",
                    "{\"new_state\": \"" + state + "\", \"include_downstream\": true}");
        }
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @Test
    void theOverviewSearchesFiltersAndPages() {
        assertThat(listed("?search=night")).containsExactly("alpha");
        assertThat(listed("?show=paused")).containsExactly("beta");
        assertThat(listed("?show=failing")).containsExactly("gamma");
        assertThat(listed("?limit=1&offset=1")).containsExactly("beta");
        assertThat(listed("?search=roads")).containsExactly("beta");
        assertThat(listed("?tag=Nightly")).containsExactly("alpha");
        assertThat(listed("?order=last_run")).containsExactly("gamma", "alpha", "beta");
    }

    @Test
    void theRunsOfEveryDagAreFilteredAndPaged() {
        assertThat(runs("")).containsExactly("new", "old");
        assertThat(runs("?dag=GAM&type=manual&offset=1")).containsExactly("old");
        assertThat(runs("?state=failed")).containsExactly("new");
        assertThat(runs("?run=ol")).containsExactly("old");
        assertThat(runs("?dag=alpha")).isEmpty();
        assertThat(runs("?from=2999-01-01")).isEmpty();
    }

    @Test
    void usersAreSearchedAndPagedAndTheTotalCountsEveryMatch() {
        TestClient admin = api.as(Role.ADMIN);
        JsonNode page = admin.get("/api/users?search=ER&limit=1&offset=1").json();

        assertThat(page.findValuesAsText("name")).containsExactly("viewer");
        assertThat(page.get("total").asInt()).isEqualTo(2);
        assertThat(admin.get("/api/users?role=operator").json().findValuesAsText("name"))
                .containsExactly("operator");
    }

    @Test
    void theAuditLogIsSearchedForPlainTextAndByOutcome() {
        operator.delete("/api/v2/pools/no_such_pool");
        TestClient admin = api.as(Role.ADMIN);

        assertThat(admin.get("/api/audit?search=NO_SUCH&done=false").json().findValuesAsText("action"))
                .containsExactly("pool.delete");
        assertThat(admin.get("/api/audit?search=no_such&done=true").json().get("rows"))
                .isEmpty();
        assertThat(admin.get("/api/audit?search=no%25such").json().get("rows")).isEmpty();
    }

    @Test
    void theOverviewNamesTheTaskThatFailedWhateverIsListed() {
        JsonNode failures =
                operator.get("/api/console/dags?search=alpha").json().get("failures");
        assertThat(failures).hasSize(1);
        assertThat(failures.at("/0/dag_run_id").asText()).isEqualTo("new");
        assertThat(failures.at("/0/task_id").asText()).isEqualTo("first");
        assertThat(failures.at("/0/reason").asText()).contains("marked failed");
    }

    @Test
    void theGridGivesTasksInOrderAndTheNewestRunFirst() {
        JsonNode grid = operator.get("/api/console/dags/gamma/grid?limit=1").json();
        assertThat(grid.at("/graph/tasks").findValuesAsText("task_id")).containsExactly("first", "second");
        assertThat(grid.get("total").asInt()).isEqualTo(2);
        assertThat(grid.get("runs").findValuesAsText("first")).containsExactly("failed");
    }

    @Test
    void whatAnAddressHoldsStaysText() {
        String form = api.as(Role.ANYONE)
                .get("/login?next=%22%3E%3Cb%3E$1%7B%7Btitle%7D%7D")
                .text();
        assertThat(form).contains("value=\"&quot;&gt;&lt;b&gt;$1{{title}}\"");

        Reply missing = operator.with("Accept", "text/html").get("/dags/%3Cb%3E");
        assertThat(missing.status()).isEqualTo(404);
        assertThat(missing.text()).contains("&lt;b&gt;").doesNotContain("<b>");
    }

    @Test
    void theLibrariesComeFromThisServer() {
        assertThat(List.of("/assets/main.js", "/lib/lit-html/lit-html.js", "/lib/uplot/uPlot.esm.js"))
                .allSatisfy(path -> assertThat(api.as(Role.ANYONE).get(path).header("Content-Type"))
                        .contains("javascript"));
    }

    private static List<String> runs(String query) {
        return operator.get("/api/console/runs" + query).json().findValuesAsText("dag_run_id");
    }

    private static List<String> listed(String query) {
        return operator.get("/api/console/dags" + query).json().get("rows").findValuesAsText("dag_id");
    }
}
