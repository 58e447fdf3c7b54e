package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.database.Json;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.state.RunState;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ShellTaskIT extends SharedCluster {
    @Test
    void aRunsValuesArriveAsPrefixedVariablesAndAreNeverRun() {
        RunView run = cluster.run(
                "values",
                """
                schedule: '@daily'
                timezone: Asia/Tokyo
                paused: true
                params: {city: Paris, limit: 10}
                tasks:
                  count-rows: {type: shell, command: 'echo rows=42 >> "$TWOLANE_OUTPUT"'}
                  show: {type: shell, command: env; cat, after: count-rows, env: {MODE: quick}}
                """,
                Cluster.conf("{\"city\": \"$(touch ran); `touch ran`\", \"PATH\": \"/nowhere\", \"a=b\": [1]}")
                        .withLogicalDate(Instant.parse("2024-01-01T15:00:00Z")));

        assertThat(cluster.log(run, "show").lines())
                .contains(
                        "TWOLANE_PARAM_CITY=$(touch ran); `touch ran`",
                        "TWOLANE_PARAM_LIMIT=10",
                        "TWOLANE_PARAM_PATH=/nowhere",
                        "TWOLANE_PARAM_A_B=[1]",
                        "TWOLANE_VALUE_COUNT_ROWS_ROWS=42",
                        "TWOLANE_DS=2024-01-02",
                        "TWOLANE_DATA_INTERVAL_END=2024-01-02T15:00:00Z",
                        "MODE=quick",
                        "PATH=" + System.getenv("PATH"))
                .noneMatch(line -> line.startsWith("TWOLANE_POSTGRES") || line.startsWith("TWOLANE_SECRET"));
        assertThat(cluster.home.dags().resolve("ran")).doesNotExist();
    }

    @Test
    void anyTextArrivesAsItIs() throws IOException {
        StringBuilder text = new StringBuilder(" \t\n\ngo\n2\n\\\n'\"$(touch ran)*😀");
        IntStream.range(1, 0x200).forEach(text::appendCodePoint);
        text.append(" \\\n\n");

        RunView run = cluster.run(
                "exact",
                "tasks: {a: {type: shell, command: 'printf %s \"$TWOLANE_PARAM_TEXT\" > exact.txt'}}",
                Cluster.conf(Json.write(Map.of("text", text))));

        assertThat(run.state()).isEqualTo(RunState.SUCCESS);
        assertThat(Files.readString(cluster.home.dags().resolve("exact.txt"))).isEqualTo(text.toString());
    }

    @Test
    void secretsReachTheCommandButNotTheLogOrTheRun() {
        cluster.write("secrets/signing", "key-from-a-file\n");
        RunView run = cluster.run("secretive", """
                tasks:
                  a:
                    type: shell
                    env: {A: {secret: api-key}, B: {secret: signing}}
                    command: echo "$A $B ${#B} $TWOLANE_PARAM_PASSWORD"; echo "$B" > "$TWOLANE_OUTPUT"
                  b: {type: shell, command: 'true', env: {A: {secret: absent}}}
                """, Cluster.conf("{\"password\": \"typed-in-conf\"}"));

        assertThat(cluster.log(run, "a")).startsWith("*** *** 15 ***\n").endsWith("must be key=value, not '***'\n");
        assertThat(run.conf().path("password").asText()).isEqualTo("***");
        assertThat(cluster.task(run, "b").reason()).contains("set TWOLANE_SECRET_ABSENT", "secrets/absent");
    }

    @Test
    void aTimeoutEndsTheWholeTreeEvenIfItIgnoresTheSignal() {
        RunView run = cluster.run("stubborn", """
                tasks:
                  a:
                    type: shell
                    timeout: 1s
                    command: |
                      trap '' TERM
                      sleep 600 & echo $! >> stubborn.pids
                      (env -i sleep 600 & echo $! >> stubborn.pids)
                      echo $$ >> stubborn.pids
                      wait
                """);

        List<Long> pids = Pids.await(cluster.home.dags().resolve("stubborn.pids"), 3);
        await().until(() -> pids.stream().noneMatch(Pids::isRunning));
        assertThat(cluster.task(run, "a").reason()).isEqualTo("timed out after 1s");
        assertThat(cluster.log(run, "a")).endsWith("Try 1 ended as failed: timed out after 1s\n");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aCancelLetsTheCommandTidyUpAndEndsEvenADaemon() {
        cluster.dag("cancelled", """
                tasks:
                  a:
                    type: shell
                    command: |
                      trap 'echo tidied; exit' TERM
                      (setsid sleep 600 >/dev/null 2>&1 & echo $! >> cancelled.pids)
                      sleep 600 & echo $! >> cancelled.pids
                      wait
                """);
        RunView run = cluster.trigger("cancelled");
        List<Long> pids = Pids.await(cluster.home.dags().resolve("cancelled.pids"), 2);

        scheduler.runs().cancel("cancelled", run.runId(), "ada");

        await().until(() -> cluster.log(run, "a").endsWith("Try 1 ended as failed: cancelled by ada\n"));
        assertThat(pids).noneMatch(Pids::isRunning);
        assertThat(cluster.task(run, "a").reason()).isEqualTo("cancelled by ada");
    }

    @Test
    void theShellsMessagesAndExitCodesAreTheCommandsOwn() {
        RunView run = cluster.run("faults", """
                tasks:
                  second: {type: shell, command: "# a comment\\nno-such-program"}
                  syntax: {type: shell, command: "fi"}
                  killed: {type: shell, command: kill -KILL $$}
                """);

        assertThat(cluster.log(run, "second")).contains("2: no-such-program", "exit code 127");
        assertThat(cluster.task(run, "syntax").reason()).isEqualTo("exit code 2");
        assertThat(cluster.task(run, "killed").reason()).isEqualTo("exit code 137");
    }

    @Test
    void aListTooLongForAVariableIsInAFileAndIsNeverTakenForEmpty() {
        RunView run = cluster.run("long", """
                tasks:
                  each:
                    type: shell
                    for_each: [1, 2, 3, 4, 5, 6, 7, 8, 9]
                    command: printf 'text=%015000d' 0 > "$TWOLANE_OUTPUT"
                  file: {type: shell, after: each, command: 'tr -cd 0 < "$TWOLANE_VALUES" | wc -c'}
                  variable: {type: shell, after: each, command: 'echo "$TWOLANE_VALUE_EACH_TEXT"'}
                """);

        assertThat(cluster.log(run, "file")).contains("135000\n");
        assertThat(cluster.task(run, "variable").reason()).endsWith("from the JSON file $TWOLANE_VALUES");
    }

    @Test
    void aGigabyteOfOutputIsCutToItsStartAndEnd() {
        RunView run = cluster.run("loud", """
                tasks:
                  a: {type: shell, command: "echo first; head -c 1073741824 /dev/zero; echo; echo last"}
                """);

        String log = cluster.log(run, "a");
        assertThat(run.state()).isEqualTo(RunState.SUCCESS);
        assertThat(log.replace("\uFFFD", ""))
                .matches("first\n\n\\[twolane] The log was cut here: 1,07\\d,\\d{3},\\d{3} characters are left out.\n"
                        + "\nlast\n\\[twolane] Try 1 ended as success\n");
        assertThat(cluster.count("SELECT sum(length(text)) FROM scheduler.log_chunk"))
                .isLessThan(4_000_000);
    }

    @Test
    void aLogIsReadFromAnyOffsetWithoutLossOrRepeat() {
        RunView run = cluster.run("counting", "tasks: {a: {type: shell, command: 'seq 200000; printf end'}}");

        String whole = cluster.log(run, "a");

        assertThat(whole.lines()).hasSize(200_002).endsWith("200000", "end", "[twolane] Try 1 ended as success");
        assertThat(scheduler.logs().readAll(cluster.task(run, "a"), 1, 700_001).text())
                .isEqualTo(whole.substring(700_001));
    }
}
