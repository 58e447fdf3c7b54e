package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.task.Outcome;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tasks that wait for another DAG, or start one. */
class OtherDagsIT extends SharedCluster {
    private static final String PARIS_DAILY = "schedule: '@daily'\ntimezone: Europe/Paris\npaused: true\n";
    private static final TriggerRequest FIFTH = dated("2024-01-04T23:00:00Z");

    @Test
    void aWaitEndsWhenTheSameDayHasSucceededWhateverTheZone() {
        cluster.dag("export", "schedule: '0 2 * * *'\npaused: true\ntasks: {a: {type: gate}}");
        cluster.dag("report", PARIS_DAILY + """
                tasks:
                  ready: {type: wait_for_dag, dag: export, poke_interval: 50ms}
                  strict: {type: wait_for_dag, dag: export, poke_interval: 50ms, if_failed: skip}
                  before: {type: wait_for_dag, dag: export, poke_interval: 50ms, offset: -1d}
                """);
        gate.pass("export", 1);
        cluster.awaitSuccess(scheduler.runs().trigger("export", dated("2024-01-04T02:00:00Z")));
        RunView report = scheduler.runs().trigger("report", FIFTH);
        cluster.awaitTask(report, "before", TaskState.SUCCESS);
        awaitReason(report, "ready", "waiting for export: it has no run for 2024-01-05");

        gate.end("export", Outcome.fail("no data"));
        RunView export =
                scheduler.runs().trigger("export", dated("2024-01-05T02:00:00Z").withRunId("fifth"));
        awaitReason(report, "ready", "waiting for export: its run fifth failed");
        cluster.awaitTask(report, "strict", TaskState.SKIPPED);

        gate.pass("export", 1);
        clear(export);
        cluster.awaitSuccess(report);
        assertThat(cluster.log(report, "ready")).contains("Succeeded: export fifth");
    }

    @Test
    void oneTaskCanBeWaitedForAndARunWithNoDateTakesTheLatest() {
        cluster.dag("long", "tasks: {early: {type: noop}, late: {type: gate, after: early}}");
        cluster.dag("keen", "tasks: {a: {type: wait_for_dag, dag: long, task: early, poke_interval: 50ms}}");
        RunView keen = cluster.trigger("keen");
        awaitReason(keen, "a", "waiting for long: it has no run for any date");

        RunView running = cluster.trigger("long");

        cluster.awaitSuccess(keen);
        assertThat(cluster.current(running).state()).isEqualTo(RunState.RUNNING);
        scheduler.runs().cancel("long", running.runId(), "ada");
    }

    @Test
    void aStartedRunHasTheDayAndTheCheckedConf() {
        cluster.dag("child", """
                param_types: {rows: integer}
                tasks: {a: {type: shell, command: echo $TWOLANE_DS $TWOLANE_PARAM_ROWS}}
                """);
        RunView parent = cluster.run("parent", PARIS_DAILY + """
                params: {rows: 3}
                tasks:
                  good: {type: trigger_dag, dag: child, conf: {rows: "${param_rows}"}, wait: true, poke_interval: 50ms}
                  bad: {type: trigger_dag, dag: child, conf: {rows: many}}
                """, FIFTH);

        assertThat(cluster.task(parent, "good").state()).isEqualTo(TaskState.SUCCESS);
        assertThat(cluster.task(parent, "bad").reason()).contains("'rows' must be a whole number");
        assertThat(cluster.runs("child")).singleElement().satisfies(child -> {
            assertThat(child.interval()).isEqualTo(parent.interval());
            assertThat(cluster.log(child, "a")).startsWith("2024-01-05 3\n");
        });
    }

    @Test
    void aMereDateStartsAWholeIntervalOfAScheduledDag() {
        cluster.dag("nightly", PARIS_DAILY + "tasks: {a: {type: noop}}");

        cluster.run("by_hand", "tasks: {a: {type: trigger_dag, dag: nightly}}", FIFTH);

        assertThat(cluster.runs("nightly").get(0).interval().end()).isEqualTo("2024-01-05T23:00:00Z");
    }

    @Test
    void aRetryStartsAnotherRunOnlyIfTheLastOneFailed() {
        cluster.dag("slow", "tasks: {a: {type: gate}}");
        cluster.dag("caller", """
                tasks:
                  a: {type: trigger_dag, dag: slow, wait: true, poke_interval: 50ms, retries: 1, retry_delay: 0s}
                """);
        RunView caller = cluster.trigger("caller");
        gate.awaitStarts("slow", 1);
        clear(caller);
        await().until(
                        () -> cluster.task(caller, "a"),
                        task -> task.tryNumber() == 2 && task.state() == TaskState.UP_FOR_RESCHEDULE);
        assertThat(cluster.runs("slow")).hasSize(1);

        gate.end("slow", Outcome.fail("broken"));
        gate.pass("slow", 2);
        cluster.awaitSuccess(caller);
        clear(caller);
        cluster.awaitSuccess(caller);

        assertThat(cluster.runs("slow"))
                .extracting(RunView::state)
                .containsExactly(RunState.FAILED, RunState.SUCCESS, RunState.SUCCESS);
    }

    @Test
    void twoFollowersOfOneRunAreJoinedOnce() {
        cluster.dag("root", "tasks: {a: {type: noop}}");
        cluster.dag("west", "schedule: {after: root}\ntasks: {a: {type: noop}}");
        cluster.dag("east", "schedule: {after: root}\ntasks: {a: {type: noop}}");
        cluster.dag("join", "schedule: {after_all: [west, east]}\ntasks: {a: {type: noop}}");

        List<RunView> roots = List.of(cluster.trigger("root"), cluster.trigger("root"), cluster.trigger("root"));

        assertThat(cluster.awaitSuccesses("join", 3))
                .extracting(RunView::interval)
                .containsExactlyInAnyOrderElementsOf(
                        roots.stream().map(RunView::interval).toList());
    }

    private void clear(RunView run) {
        scheduler.tasks().clear(run.dagId(), List.of(run.runId()), TaskChoice.all(), false, "ada");
    }

    private void awaitReason(RunView run, String task, String reason) {
        await().untilAsserted(() -> assertThat(cluster.task(run, task).reason()).isEqualTo(reason));
    }

    private static TriggerRequest dated(String instant) {
        return TriggerRequest.manual().withLogicalDate(Instant.parse(instant));
    }
}
