package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.NONE;
import static io.twolane.scheduler.state.TaskState.RUNNING;
import static io.twolane.scheduler.state.TaskState.SKIPPED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FlowIT extends SharedCluster {
    @Test
    void aConditionSkipsATaskOfAnyTypeAndNeverRunsAValue() {
        RunView run = cluster.run("conditional", """
                params: {mode: "x' or 'a' == 'a"}
                tasks:
                  load:
                    tasks:
                      count: {type: shell, command: 'echo rows=9 > "$TWOLANE_OUTPUT"'}
                  many: {type: gate, after: load, when: value_load_count_rows > 10}
                  later: {type: noop, after: many}
                  few: {type: noop, after: load, when: value_load_count_rows <= 10}
                  full: {type: gate, when: param_mode == 'full'}
                  typo: {type: noop, after: load, when: value_load_count_row > 0, retries: 3}
                """);

        assertThat(cluster.states(run))
                .isEqualTo(Map.of(
                        "load.count", SUCCESS,
                        "many", SKIPPED,
                        "later", SKIPPED,
                        "few", SUCCESS,
                        "full", SKIPPED,
                        "typo", FAILED));
        assertThat(cluster.task(run, "many").reason()).isEqualTo("its condition is false: value_load_count_rows > 10");
        assertThat(cluster.task(run, "typo").reason()).endsWith("did you mean 'value_load_count_rows'?");
    }

    @Test
    void maxActiveTasksCountsForEachRunAndATaskThatWaitsHoldsNoPlace() {
        cluster.dag("narrow", """
                max_active_tasks: 2
                tasks: {a: {type: gate}, b: {type: gate}, each: {type: gate, for_each: [1, 2]}}
                """);
        RunView first = cluster.trigger("narrow");
        gate.awaitStarts("narrow", 2);
        gate.end("narrow", Outcome.waitFor(Duration.ofHours(1), "later"));
        gate.awaitStarts("narrow", 3);
        RunView second = cluster.trigger("narrow");
        gate.awaitStarts("narrow", 5);

        assertThat(cluster.run("beside", "tasks: {a: {type: noop}}").state()).isEqualTo(RunState.SUCCESS);
        assertThat(scheduler.status().workers().get(0).busy()).isEqualTo(4);
        assertThat(cluster.states(second)).containsEntry("a", RUNNING).containsEntry("b", RUNNING);
        List.of(first, second).forEach(run -> scheduler.runs().cancel("narrow", run.runId(), "ada"));
        await().until(() -> gate.running("narrow") == 0);
    }

    @Test
    void aTaskThatDependsOnThePastRunsInTheOrderOfTheDates() {
        cluster.dag("ordered", "tasks: {a: {type: gate, depends_on_past: true}, b: {type: noop}}");
        List<RunView> runs = List.of(trigger("ordered", 1), trigger("ordered", 3), trigger("ordered", 2));

        cluster.awaitTask(runs.get(1), "b", SUCCESS);
        await().until(() -> String.valueOf(cluster.task(runs.get(1), "a").reason())
                .endsWith(runs.get(2).runId()));
        gate.pass("ordered", 3);

        runs.forEach(cluster::awaitSuccess);
        assertThat(gate.started("ordered")).extracting(Attempt::logicalDate).containsExactly(day(1), day(2), day(3));
        assertThat(gate.maxAtOnce("ordered")).isEqualTo(1);
    }

    @Test
    void aRunThatWaitsForThePastGivesItsPlaceToTheRunThatIsCleared() {
        cluster.dag("single", "max_active_runs: 1\ndefault_args: {depends_on_past: true}\ntasks: {a: {type: gate}}");
        gate.end("single", Outcome.fail("no"));
        RunView first = cluster.awaitEnd(trigger("single", 1));
        RunView second = trigger("single", 2);
        assertThat(cluster.task(second, "a").state()).isEqualTo(NONE);

        gate.pass("single", 2);
        scheduler.tasks().clear("single", List.of(first.runId()), TaskChoice.all(), false, "ada");

        cluster.awaitSuccess(second);
        assertThat(gate.started("single")).extracting(Attempt::logicalDate).containsExactly(day(1), day(1), day(2));
    }

    @Test
    void aTaskThatACancelSkippedHoldsBackItsFutureUntilItIsMarked() {
        cluster.dag("gap", "tasks: {a: {type: gate}, b: {type: noop, after: a, depends_on_past: true}}");
        RunView first = trigger("gap", 1);
        gate.awaitStarts("gap", 1);
        scheduler.runs().cancel("gap", first.runId(), "ada");
        await().until(() -> gate.running("gap") == 0);
        gate.pass("gap", 1);
        RunView second = trigger("gap", 2);
        cluster.awaitTask(second, "a", SUCCESS);
        assertThat(cluster.task(second, "b").reason())
                .isEqualTo("waits for this task to succeed in the run " + first.runId());

        scheduler.tasks().mark("gap", List.of(first.runId()), TaskChoice.of("b"), SUCCESS, "ada");

        cluster.awaitSuccess(second);
    }

    @Test
    void aPlugInKeepsAKeyThatEveryTaskCouldHave() {
        gate.pass("own", 1);

        RunView run = cluster.run("own", """
                tasks:
                  a: {type: gate, max_items: as many as you like, on_failure: [1], on_retry: 2, on_success: [3]}
                """);

        assertThat(run.state()).isEqualTo(RunState.SUCCESS);
    }

    private RunView trigger(String dagId, int day) {
        return scheduler.runs().trigger(dagId, TriggerRequest.manual().withLogicalDate(day(day)));
    }

    private static Instant day(int day) {
        return Instant.parse("2024-01-0" + day + "T00:00:00Z");
    }
}
