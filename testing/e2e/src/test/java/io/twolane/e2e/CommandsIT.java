package io.twolane.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.Launcher.Result;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.Running;
import io.twolane.e2e.harness.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The commands that talk to a server, and {@code check}, as a user's shell runs them. */
@EndToEnd
class CommandsIT {
    private static final String FEED = """
            name: gauges
            columns:
              gauge: {type: string, required: true}
              timestamp: timestamp
              level: {type: long, max: %d}
            history: {}
            """;

    private final Stack stack = Stack.shared();

    @Test
    void aFileLoadsRightAfterItsFeedIsWrittenAndItsRejectsAreReplayed() throws IOException {
        Path folder = Folders.fresh("gauges");
        String rows = "gauge,timestamp,level\n" + "G1,2026-01-05 08:00,5\n".repeat(99) + "G1,2026-01-05 09:00,500\n";
        String good = Files.writeString(folder.resolve("levels é.csv"), rows).toString();
        String bad = Files.writeString(folder.resolve("other.csv"), "timestamp,level\n2026-01-05,1\n")
                .toString();
        stack.write("feeds/gauges.yaml", FEED.formatted(100));

        Result load = stack.cli("load", "gauges", good, bad);

        assertThat(load.exitCode()).as(load.err()).isEqualTo(1);
        assertThat(load.out())
                .containsPattern("levels é.csv +loaded +99 +0 +1")
                .containsPattern("other.csv +refused .*gauge");

        stack.api().delete("/api/feeds/gauges/files/other.csv").ok();
        stack.write("feeds/gauges.yaml", FEED.formatted(1000));
        Result replay = stack.cli("replay", "gauges", "--json");

        assertThat(json(replay).get("rejected_after").asInt()).isZero();
        assertThat(stack.api()
                        .get("/api/feeds/gauges/views/totals?grain=all")
                        .json()
                        .at("/rows/0/count")
                        .asInt())
                .isEqualTo(100);
    }

    @Test
    void aRunIsTriggeredFollowedAndExplained() {
        stack.addDag("gated", """
                dag_id: gated
                params: {code: 0}
                tasks:
                  work:
                    type: shell
                    command: printf 'first \\033]0;title\\007\\n'; until [ -e gate ]; do sleep 0.1; done; echo last; exit $TWOLANE_PARAM_CODE
                """);
        stack.dags().trigger("gated", "{}");

        try (Running follow = stack.launcher().start("logs", "gated", "--follow")) {
            follow.awaitOutput("first \\u001b]0;title\\u0007");
            stack.write("dags/gate", "");
            assertThat(follow.awaitExit().exitCode()).isZero();
            assertThat(follow.output()).containsOnlyOnce("last\n");
        }
        Result failed = stack.cli("dags", "trigger", "gated", "--conf", "{\"code\": 7}", "--wait");

        assertThat(failed.exitCode()).isEqualTo(1);
        assertThat(failed.err()).containsPattern("The task work failed: .*7");
        assertThat(json(stack.cli("runs", "gated", "--json")).findValuesAsText("state"))
                .containsExactly("failed", "success");
        assertThat(stack.cli("dags", "trigger", "gated", "--conf", "[1]").exitCode())
                .isEqualTo(2);
    }

    @Test
    void theItemsOfAMappedTaskAreToldApart() {
        stack.addDag("items", """
                dag_id: items
                tasks:
                  each: {type: shell, for_each: [north, south], command: 'echo "at $TWOLANE_ITEM"; exit $TWOLANE_MAP_INDEX'}
                """);

        Result failed = stack.cli("dags", "trigger", "items", "--wait");
        Result followed = stack.cli("logs", "items", "each", "--follow");
        String run = stack.api()
                .get("/api/v2/dags/items/dagRuns")
                .json()
                .findValuesAsText("dag_run_id")
                .get(0);

        assertThat(failed.err())
                .contains("The task each[1] failed: exit code 1")
                .doesNotContain("each[0]");
        assertThat(followed.exitCode()).isEqualTo(1);
        assertThat(followed.out()).contains("==> each[0], try 1 <==\nat north\n", "==> each[1], try 1 <==\nat south\n");
        assertThat(stack.cli("logs", "items", "each", "--item", "1").out())
                .contains("south")
                .doesNotContain("north");
        assertThat(stack.cli("runs", "items", run).out()).containsPattern("each\\[1] south +failed");
    }

    @Test
    void aBackfillTakesDatesInTheDagsZone() {
        stack.addDag("dawn", "{dag_id: dawn, schedule: '@daily', timezone: Asia/Tokyo, tasks: {a: {type: noop}}}");

        assertThat(stack.cli("variables", "set", "dawn.region", "north").out()).isEqualTo("Set dawn.region.\n");
        assertThat(stack.cli("variables", "get", "dawn.region").out()).isEqualTo("north\n");
        assertThat(stack.cli("dags", "pause", "dawn").out()).isEqualTo("Paused dawn.\n");
        assertThat(stack.cli("dags", "list").out()).containsPattern("dawn +paused");
        assertThat(stack.cli("dags", "backfill", "dawn", "--from", "2025-01-01", "--to", "2025-01-03")
                        .out())
                .contains("3 runs");
        Patience.await("the backfill")
                .untilAsserted(() -> assertThat(stack.api()
                                .get("/api/v2/dags/dawn/dagRuns?state=success")
                                .json()
                                .findValuesAsText("logical_date"))
                        .contains("2024-12-31T15:00:00Z", "2025-01-01T15:00:00Z", "2025-01-02T15:00:00Z"));
    }

    @Test
    void aViewersTokenReadsFromAfarUntilItIsRevoked() {
        Launcher remote =
                Launcher.packaged().with("TWOLANE_URL", stack.endpoints().http());
        assertThat(stack.launcher()
                        .pipe("pâté secret\n", "users", "add", "reader")
                        .exitCode())
                .isZero();
        Result made = remote.with("TWOLANE_USER", "reader")
                .with("TWOLANE_PASSWORD", "pâté secret")
                .run("tokens", "create", "script");
        Launcher reader = remote.with("TWOLANE_TOKEN", made.out().strip());

        assertThat(json(reader.run("status", "--json"))
                        .at("/health/parts/kafka/status")
                        .asText())
                .isEqualTo("healthy");
        assertThat(reader.run("dags", "pause", "any"))
                .isEqualTo(new Result(1, "", "twolane: this needs the role operator, and reader has viewer\n"));
        assertThat(stack.cli("tokens", "revoke", "script", "--user", "reader").exitCode())
                .isZero();
        assertThat(reader.run("runs").err()).contains("revoked");
        assertThat(stack.logs()).doesNotContain("pâté secret", made.out().strip());
    }

    @Test
    void checkNamesEveryFaultWithNothingRunning() throws IOException {
        Path home = Folders.fresh("check");
        Files.createDirectories(home.resolve("feeds"));
        Files.createDirectories(home.resolve("dags"));
        Files.writeString(home.resolve("twolane.yaml"), "http: {prot: 1}\n");
        Files.writeString(home.resolve("feeds/gauges.yaml"), FEED.formatted(1) + "filter: levle > 0\n");
        Files.writeString(home.resolve("dags/loop.yaml"), "dag_id: loop\ntasks:\n  a: {type: noop, after: [a]}\n");

        Result check = Launcher.packaged().run("check", "--home", home.toString());

        assertThat(check.exitCode()).isEqualTo(1);
        assertThat(check.out())
                .as(check.err())
                .contains("twolane.yaml:1: ", "dags/loop.yaml:3: ", "feeds/gauges.yaml:7: ", "3 errors.");
    }

    private static JsonNode json(Result result) {
        assertThat(result.exitCode()).as(result.err()).isZero();
        return Json.read(result.out(), JsonNode.class);
    }
}
