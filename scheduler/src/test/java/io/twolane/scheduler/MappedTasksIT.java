package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.REMOVED;
import static io.twolane.scheduler.state.TaskState.RUNNING;
import static io.twolane.scheduler.state.TaskState.SCHEDULED;
import static io.twolane.scheduler.state.TaskState.SKIPPED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static io.twolane.scheduler.state.TaskState.UPSTREAM_FAILED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.task.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappedTasksIT extends SharedCluster {
    private static final String SITES = """
            tasks:
              list: {type: shell, command: 'echo "sites=$(cat $TWOLANE_DAG_ID.json)" > "$TWOLANE_OUTPUT"'}
              each:
                type: shell
                after: list
                for_each: value_list_sites
                command: test ! -e "$TWOLANE_DAG_ID.$TWOLANE_ITEM" && echo "seen=$TWOLANE_ITEM" > "$TWOLANE_OUTPUT"
              sum: {type: shell, after: each, command: 'echo "$TWOLANE_VALUE_EACH_SEEN"'}
            """;

    @Test
    void eachItemRunsAndIsRetriedAloneAndLaterTasksGetAllTheirValues() {
        RunView run = cluster.run("listed", """
                tasks:
                  each:
                    type: shell
                    for_each: [a, "$(touch ran)", 7, {name: x, token: hush}]
                    retries: 1
                    retry_delay: 1ms
                    command: |
                      test "$TWOLANE_MAP_INDEX.$TWOLANE_TRY_NUMBER" != 2.1 || exit 1
                      echo "seen=${TWOLANE_ITEM_NAME:-$TWOLANE_ITEM}" > "$TWOLANE_OUTPUT"
                  again: {type: shell, after: each, for_each: value_each_seen, command: 'echo "got $TWOLANE_ITEM"'}
                  sum: {type: shell, after: again, command: 'echo "$TWOLANE_VALUE_EACH_SEEN"'}
                """);

        assertThat(items(run, "each"))
                .extracting(TaskView::mapIndex, TaskView::item, TaskView::tryNumber)
                .containsExactly(
                        tuple(0, "a", 1),
                        tuple(1, "$(touch ran)", 1),
                        tuple(2, "7", 2),
                        tuple(3, "{\"name\":\"x\",\"token\":\"***\"}", 1));
        assertThat(cluster.log(run, "sum")).startsWith("[\"a\",\"$(touch ran)\",\"7\",\"x\"]\n");
        assertThat(scheduler.logs().readAll(items(run, "again").get(3), 1, 0).text())
                .startsWith("got x\n");
        assertThat(cluster.home.dags().resolve("ran")).doesNotExist();
        assertThat(scheduler.tasks().itemCounts(List.of(run)))
                .isEqualTo(Map.of(run.key(), Map.of("each", Map.of(SUCCESS, 4), "again", Map.of(SUCCESS, 4))));
    }

    @Test
    void clearingTheFailedItemsRunsOnlyThoseAndTheTasksAfterThem() throws Exception {
        cluster.write("dags/mended.json", "[\"a\", \"b\", \"c\"]");
        Path fault = cluster.write("dags/mended.b", "");
        RunView run = cluster.run("mended", SITES);
        assertThat(cluster.states(run)).isEqualTo(Map.of("list", SUCCESS, "each", FAILED, "sum", UPSTREAM_FAILED));
        assertThat(cluster.task(run, "each").reason()).isEqualTo("1 of 3 items failed");

        Files.delete(fault);
        List<TaskView> cleared = clear(run, TaskChoice.of("each").onlyFailed());

        cluster.awaitSuccess(run);
        assertThat(cleared).extracting(TaskView::mapIndex).containsExactly(1);
        assertThat(items(run, "each")).extracting(TaskView::tryNumber).containsExactly(1, 2, 1);
        assertThat(cluster.log(run, "sum")).startsWith("[\"a\",\"b\",\"c\"]\n");
    }

    @Test
    void aTaskThatIsClearedWholeFollowsItsNewList() {
        cluster.write("dags/changed.json", "[\"a\", \"b\", \"c\"]");
        RunView run = cluster.run("changed", SITES);
        List<TaskView> first = items(run, "each");

        cluster.write("dags/changed.json", "[\"a\", \"z\"]");
        clear(run, TaskChoice.of("list").withDownstream());
        cluster.awaitSuccess(run);

        List<TaskView> second = items(run, "each");
        assertThat(second).extracting(TaskView::state).containsExactly(SUCCESS, SUCCESS, REMOVED);
        assertThat(second.get(0).key()).isEqualTo(first.get(0).key());
        assertThat(second.get(1).key()).isNotEqualTo(first.get(1).key());
        assertThat(cluster.log(run, "sum")).startsWith("[\"a\",\"z\"]\n");

        cluster.write("dags/changed.json", "[]");
        clear(run, TaskChoice.all());
        cluster.awaitSuccess(run);
        assertThat(cluster.states(run)).isEqualTo(Map.of("list", SUCCESS, "each", SKIPPED, "sum", SKIPPED));
    }

    @Test
    void markingTheLastFailedItemLetsTheRunGoOn() {
        cluster.write("dags/marked.json", "[\"a\", \"b\"]");
        cluster.write("dags/marked.a", "");
        RunView run = cluster.run("marked", SITES);

        scheduler.tasks().mark("marked", List.of(run.runId()), TaskChoice.ofItem("each", 0), SUCCESS, "ada");

        cluster.awaitSuccess(run);
        assertThat(cluster.log(run, "sum")).startsWith("[\"b\"]\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"sites": [1, 2, 3]}  | param_sites has 3 items, and max_items is 2
            {"sites": "a, b"}     | param_sites must be a JSON list, such as ["a", "b"]
            {"sites": "[1] [2]"}  | param_sites must be a JSON list, such as ["a", "b"]
            {"site": [1]}         | this run has no value 'param_sites' to run over; did you mean 'param_site'?
            """)
    void aFaultyListFailsTheTaskAndSaysWhy(String conf, String reason) {
        RunView run = cluster.run(
                "faulty", "tasks: {each: {type: noop, for_each: param_sites, max_items: 2}}", Cluster.conf(conf));

        assertThat(run.state()).isEqualTo(RunState.FAILED);
        assertThat(items(run, "each")).extracting(TaskView::reason).containsExactly(reason);
    }

    @Test
    void theLimitOnItemsHoldsThroughRetriesAndDelaysNoOtherTask() {
        cluster.dag("few", """
                tasks:
                  each: {type: gate, for_each: [1, 2, 3, 4, 5], max_active_items: 2, retries: 1, retry_delay: 1ms}
                  other: {type: noop, priority_weight: 0}
                """);
        RunView run = cluster.trigger("few");
        cluster.awaitTask(run, "other", SUCCESS);
        assertThat(states(run, "each")).containsExactly(RUNNING, RUNNING, SCHEDULED, SCHEDULED, SCHEDULED);
        gate.awaitStarts("few", 2);

        gate.end("few", Outcome.fail("once"));
        gate.pass("few", 5);

        cluster.awaitSuccess(run);
        assertThat(gate.started("few")).hasSize(6);
        assertThat(gate.maxAtOnce("few")).isEqualTo(2);
    }

    @Test
    void aCancelStopsTheItemsAndTheirTeardownGetsTheValuesSoFar() {
        cluster.dag("halted", """
                tasks:
                  each:
                    type: shell
                    for_each: [0, 600, 600]
                    max_active_items: 1
                    command: sleep "$TWOLANE_ITEM"; echo made=it > "$TWOLANE_OUTPUT"
                  tidy: {type: shell, after: each, teardown: true, command: 'echo "$TWOLANE_VALUE_EACH_MADE"'}
                """);
        RunView run = cluster.trigger("halted");
        await().until(() -> states(run, "each").equals(List.of(SUCCESS, RUNNING, SCHEDULED)));

        scheduler.runs().cancel("halted", run.runId(), "ada");

        assertThat(cluster.awaitEnd(run).reason()).isEqualTo("cancelled by ada");
        assertThat(states(run, "each")).containsExactly(SUCCESS, FAILED, FAILED);
        assertThat(cluster.log(run, "tidy")).startsWith("[\"it\"]\n");
    }

    @Test
    void aRunMovesToAVersionInWhichTheTaskIsNoLongerMapped() {
        RunView run = cluster.run("moved", "tasks: {a: {type: noop, for_each: [1, 2]}, b: {type: noop}}");
        cluster.dag("moved", "tasks: {a: {type: noop}, b: {type: noop, for_each: [3]}}");

        scheduler.tasks().clear("moved", List.of(run.runId()), TaskChoice.all(), true, "ada");

        cluster.awaitSuccess(run);
        assertThat(states(run, "a")).containsExactly(SUCCESS, REMOVED, REMOVED);
        assertThat(items(run, "b")).extracting(TaskView::item, TaskView::state).containsExactly(tuple("3", SUCCESS));
    }

    private List<TaskView> clear(RunView run, TaskChoice choice) {
        return scheduler.tasks().clear(run.dagId(), List.of(run.runId()), choice, false, "ada");
    }

    private List<TaskState> states(RunView run, String task) {
        return items(run, task).stream().map(TaskView::state).toList();
    }

    private List<TaskView> items(RunView run, String task) {
        return scheduler
                .tasks()
                .list(Selection.ALL
                        .where("dag_id", run.dagId())
                        .where("run_id", run.runId())
                        .where("task_id", task))
                .items();
    }
}
