package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.RUNNING;
import static io.twolane.scheduler.state.TaskState.SKIPPED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static io.twolane.scheduler.state.TaskState.UPSTREAM_FAILED;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.task.Outcome;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TeardownIT extends SharedCluster {
    private static final String WORK = """
            dagrun_timeout: 1h
            tasks:
              work: {type: gate}
              more: {type: noop, after: work}
              tidy: {type: gate, after: more, teardown: true}
            """;

    @Test
    void itRunsAfterAFailureWithoutHidingItAndAgainWhenTheWorkIsCleared() {
        gate.end("failing", Outcome.fail("no"));
        gate.pass("failing", 1);
        RunView run = cluster.run("failing", WORK);
        assertThat(cluster.states(run)).isEqualTo(Map.of("work", FAILED, "more", UPSTREAM_FAILED, "tidy", SUCCESS));
        assertThat(run.reason()).isEqualTo("failed tasks: work");

        gate.pass("failing", 2);
        clear(run, "work");

        cluster.awaitSuccess(run);
        assertThat(gate.started("failing")).extracting("taskId").containsExactly("work", "tidy", "work", "tidy");
    }

    @Test
    void afterACancelItWaitsUntilTheWorkHasReallyStopped() {
        cluster.dag("cancelled", WORK.replace("work: {type: gate}", "work: {type: gate, deaf: true}"));
        RunView run = start("cancelled");

        RunView stopping = scheduler.runs().cancel("cancelled", run.runId(), "ada");
        await().until(() -> !gate.stopped("cancelled").isEmpty());
        assertThat(stopping.state()).isEqualTo(RunState.RUNNING);
        assertThat(cluster.task(run, "tidy").tryNumber()).isZero();
        gate.pass("cancelled", 2);

        assertEnds(run, RunState.FAILED, "cancelled by ada");
        assertThat(cluster.states(run)).isEqualTo(Map.of("work", FAILED, "more", SKIPPED, "tidy", SUCCESS));
        assertThat(gate.maxAtOnce("cancelled")).isEqualTo(1);
    }

    @Test
    void aSecondCancelStopsItAndClearingItAloneLeavesTheRunCancelled() {
        cluster.dag("twice", WORK);
        RunView run = start("twice");
        scheduler.runs().cancel("twice", run.runId(), "ada");
        cluster.awaitTask(run, "tidy", RUNNING);

        assertThat(scheduler.runs().cancel("twice", run.runId(), "bob").state()).isEqualTo(RunState.FAILED);
        await().until(() -> cluster.attempts(run, "tidy").get(0).endedAt() != null);
        gate.pass("twice", 1);
        clear(run, "tidy");

        assertEnds(run, RunState.FAILED, "cancelled by bob");
        assertThat(cluster.states(run)).isEqualTo(Map.of("work", FAILED, "more", SKIPPED, "tidy", SUCCESS));
    }

    @Test
    void itRunsAfterATimeoutAndGetsAsLongAgain() {
        cluster.dag("slow", WORK);
        RunView run = start("slow");

        cluster.execute("UPDATE scheduler.run SET started_at = started_at - interval '5h' WHERE id = " + run.key());
        cluster.awaitTask(run, "tidy", RUNNING);
        cluster.execute("UPDATE scheduler.run SET stopped_at = stopped_at - interval '2h' WHERE id = " + run.key());

        assertEnds(run, RunState.FAILED, "the run timed out after 1h");
        assertThat(cluster.task(run, "tidy").state()).isEqualTo(FAILED);
    }

    @Test
    void itRunsWhenItsRunIsMarkedASuccess() {
        cluster.dag("waved", WORK);
        RunView run = start("waved");

        scheduler.runs().markSuccess("waved", run.runId(), "ada");
        cluster.awaitTask(run, "tidy", RUNNING);
        gate.pass("waved", 1);

        assertEnds(run, RunState.SUCCESS, "marked success by ada");
    }

    @Test
    void aTimeoutThatStopsItLeavesTheRunAsItWasMarked() {
        cluster.dag("stuck", WORK);
        RunView run = start("stuck");
        scheduler.runs().markSuccess("stuck", run.runId(), "ada");
        cluster.awaitTask(run, "tidy", RUNNING);

        cluster.execute("UPDATE scheduler.run SET started_at = started_at - interval '2h',"
                + " stopped_at = stopped_at - interval '2h' WHERE id = " + run.key());

        assertEnds(run, RunState.SUCCESS, "marked success by ada");
        assertThat(cluster.task(run, "tidy"))
                .extracting("state", "reason")
                .containsExactly(FAILED, "the run timed out after 1h");
    }

    @Test
    void itDoesNotRunAgainAfterAnEmptyListWhenAnotherTaskIsCleared() {
        RunView run = cluster.run("aside", """
                tasks:
                  each: {type: noop, for_each: []}
                  tidy: {type: noop, after: each, teardown: true}
                  other: {type: noop}
                """);

        clear(run, "other");

        cluster.awaitSuccess(run);
        assertThat(cluster.task(run, "tidy").tryNumber()).isEqualTo(1);
    }

    private RunView start(String dagId) {
        RunView run = cluster.trigger(dagId);
        gate.awaitStarts(dagId, 1);
        return run;
    }

    private void clear(RunView run, String task) {
        scheduler.tasks().clear(run.dagId(), List.of(run.runId()), TaskChoice.of(task), false, "ada");
    }

    private void assertEnds(RunView run, RunState state, String reason) {
        assertThat(cluster.awaitEnd(run))
                .extracting(RunView::state, RunView::reason)
                .containsExactly(state, reason);
    }
}
