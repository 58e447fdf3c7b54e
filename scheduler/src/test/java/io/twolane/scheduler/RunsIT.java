package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.SKIPPED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static io.twolane.scheduler.state.TaskState.UPSTREAM_FAILED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.scheduler.control.AttemptView;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.SchedulerStatus;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunsIT extends SharedCluster {
    private static final String A_THEN_B = "tasks: {a: {type: gate}, b: {type: noop, after: a}}";

    @Test
    void aRunFollowsItsGraphAndTakesItsStateFromTheLeaves() {
        RunView run = cluster.run("branches", """
                tasks:
                  fetch: {type: shell, command: exit 1}
                  load: {type: noop, after: [fetch]}
                  tell: {type: noop, after: [fetch], trigger_rule: one_failed}
                  optional: {type: shell, command: exit 99}
                  unneeded: {type: noop, after: optional}
                  tidy: {type: noop, after: [load, tell, unneeded], trigger_rule: all_done}
                """);

        assertThat(cluster.states(run))
                .isEqualTo(Map.of(
                        "fetch", FAILED,
                        "load", UPSTREAM_FAILED,
                        "tell", SUCCESS,
                        "optional", SKIPPED,
                        "unneeded", SKIPPED,
                        "tidy", SUCCESS));
        assertThat(run.state()).isEqualTo(RunState.SUCCESS);
        assertThat(scheduler.tasks().grid(List.of(run))).isEqualTo(Map.of(run.key(), cluster.states(run)));
        assertThat(scheduler.runs().latest(List.of("branches"), 1).get("branches"))
                .containsExactly(run);
    }

    @Test
    void aFailedTaskIsRetriedAfterGrowingDelays() {
        RunView run =
                cluster.run("retried", "tasks: {a: {type: shell, command: exit 3, retries: 2, retry_delay: 50ms}}");

        List<AttemptView> attempts = cluster.attempts(run, "a");
        assertThat(attempts)
                .extracting(AttemptView::reason)
                .containsExactly("exit code 3", "exit code 3", "exit code 3");
        assertThat(attempts.get(2).startedAt())
                .isAfterOrEqualTo(attempts.get(1).endedAt().plusMillis(100));
        assertThat(run.reason()).isEqualTo("failed tasks: a");
        assertThat(scheduler.status().outcomes())
                .filteredOn(total -> total.dagId().equals("retried"))
                .extracting(SchedulerStatus.OutcomeTotal::attempts)
                .containsExactly(3L);
    }

    @Test
    void theTaskAfterAClearedOneRuns() {
        gate.end("cleared", Outcome.fail("not yet"));
        RunView run = cluster.run("cleared", A_THEN_B);
        assertThat(cluster.states(run)).isEqualTo(Map.of("a", FAILED, "b", UPSTREAM_FAILED));

        gate.pass("cleared", 1);
        scheduler.tasks().clear("cleared", List.of(run.runId()), TaskChoice.of("a"), false, "ada");

        cluster.awaitSuccess(run);
        assertThat(cluster.attempts(run, "a")).extracting(AttemptView::state).containsExactly(FAILED, SUCCESS);
        assertThat(cluster.attempts(run, "b")).hasSize(1);
    }

    @Test
    void clearingWithDownstreamRunsSuccessfulTasksAgain() {
        gate.pass("again", 2);
        RunView run = cluster.run("again", A_THEN_B);

        scheduler
                .tasks()
                .clear("again", List.of(run.runId()), TaskChoice.of("a").withDownstream(), false, "ada");

        cluster.awaitSuccess(run);
        assertThat(cluster.attempts(run, "b")).hasSize(2);
    }

    @Test
    void clearingARunningTaskStopsItBeforeItRunsAgain() {
        cluster.dag("restarted", A_THEN_B);
        RunView run = cluster.trigger("restarted");
        gate.awaitStarts("restarted", 1);

        scheduler.tasks().clear("restarted", List.of(run.runId()), TaskChoice.all(), false, "ada");
        gate.awaitStarts("restarted", 2);
        gate.pass("restarted", 1);

        cluster.awaitSuccess(run);
        assertThat(gate.maxAtOnce("restarted")).isEqualTo(1);
        assertThat(cluster.attempts(run, "a").get(0).reason()).isEqualTo("cleared by ada");
    }

    @Test
    void markingAFailedTaskASuccessLetsTheRunGoOn() {
        gate.end("marked", Outcome.failWithoutRetry("broken"));
        RunView run = cluster.run("marked", "default_args: {retries: 5}\n" + A_THEN_B);

        scheduler.tasks().mark("marked", List.of(run.runId()), TaskChoice.of("a"), SUCCESS, "ada");

        cluster.awaitSuccess(run);
        assertThat(cluster.attempts(run, "a")).hasSize(1);
        assertThat(cluster.task(run, "b").state()).isEqualTo(SUCCESS);
    }

    @Test
    void aRunKeepsItsVersionUnlessClearedOntoTheLatest() {
        cluster.dag("versioned", A_THEN_B);
        RunView run = cluster.trigger("versioned");
        cluster.dag("versioned", "tasks: {a: {type: noop}, c: {type: noop, after: a}}");
        gate.pass("versioned", 1);
        cluster.awaitSuccess(run);
        assertThat(cluster.states(run)).containsOnlyKeys("a", "b");

        scheduler.tasks().clear("versioned", List.of(run.runId()), TaskChoice.all(), true, "ada");

        assertThat(cluster.awaitEnd(run).version().number()).isEqualTo(2);
        assertThat(cluster.states(run)).isEqualTo(Map.of("a", SUCCESS, "b", TaskState.REMOVED, "c", SUCCESS));
    }

    @Test
    void aRunTimeoutStopsItsTasksThroughTheirHooks() {
        RunView run = cluster.run("overdue", "dagrun_timeout: 500ms\n" + A_THEN_B);

        assertThat(run.reason()).isEqualTo("the run timed out after 500ms");
        assertThat(cluster.states(run)).isEqualTo(Map.of("a", FAILED, "b", SKIPPED));
        await().until(() -> cluster.attempts(run, "a").stream().allMatch(attempt -> attempt.state() == FAILED));
        assertThat(gate.stopped("overdue")).isEqualTo(gate.started("overdue"));
    }

    @ParameterizedTest
    @CsvSource({"timeout, clear", "timeout, mark", "cancel, clear", "cancel, mark"})
    void mendingOneBranchOfAStoppedRunDoesNotHideTheOthersFailure(String stop, String mend) {
        String id = stop + "_" + mend;
        cluster.dag(
                id,
                "dagrun_timeout: 1h\ntasks: {a: {type: gate}, a2: {type: noop, after: a}, b: {type: gate}, b2: {type: noop, after: b}}");
        cluster.dag(id + "_next", "schedule: {after: " + id + "}\ntasks: {a: {type: noop}}");
        RunView run = cluster.trigger(id);
        gate.awaitStarts(id, 2);
        if (stop.equals("timeout")) {
            cluster.execute("UPDATE scheduler.run SET started_at = started_at - interval '2h' WHERE id = " + run.key());
        } else {
            scheduler.runs().cancel(id, run.runId(), "ada");
        }
        cluster.awaitEnd(run);
        await().until(() -> gate.running(id) == 0);

        if (mend.equals("clear")) {
            gate.pass(id, 1);
            scheduler.tasks().clear(id, List.of(run.runId()), TaskChoice.of("a"), false, "ada");
        } else {
            scheduler.tasks().mark(id, List.of(run.runId()), TaskChoice.of("a"), SUCCESS, "ada");
        }

        assertThat(cluster.awaitEnd(run).reason()).isEqualTo("failed tasks: b");
        assertThat(cluster.states(run))
                .isEqualTo(Map.of("a", SUCCESS, "a2", SUCCESS, "b", FAILED, "b2", UPSTREAM_FAILED));
        assertThat(cluster.runs(id + "_next")).isEmpty();
    }

    @Test
    void aFollowerHasItsLeadersDayUnlessItNamesAZone() {
        String echo = "\ntasks: {a: {type: shell, command: echo $TWOLANE_DS}}";
        cluster.dag("paris", "schedule: '@daily'\ntimezone: Europe/Paris\npaused: true" + echo);
        cluster.dag("child", "schedule: {after: paris}" + echo);
        cluster.dag("grandchild", "schedule: {after: child}" + echo);
        cluster.dag("abroad", "schedule: {after: paris}\ntimezone: UTC" + echo);

        scheduler
                .runs()
                .trigger("paris", TriggerRequest.manual().withLogicalDate(Instant.parse("2024-01-01T23:00:00Z")));

        assertThat(List.of("paris", "child", "grandchild", "abroad"))
                .map(id ->
                        cluster.log(cluster.awaitSuccesses(id, 1).get(0), "a").substring(0, 10))
                .containsExactly("2024-01-02", "2024-01-02", "2024-01-02", "2024-01-01");
    }

    @Test
    void aRepeatedRunIdIsAConflictOrTheSameRun() {
        cluster.dag("once", "tasks: {a: {type: noop}}");
        TriggerRequest trigger = TriggerRequest.manual().withRunId("load-7");
        RunView first = scheduler.runs().trigger("once", trigger);

        assertThatThrownBy(() -> scheduler.runs().trigger("once", trigger)).hasMessageContaining("already has a run");
        assertThat(scheduler.runs().triggerOnce("once", trigger).key()).isEqualTo(first.key());
    }

    @Test
    void triggeringAPausedDagRunsItOnceAndLeavesItsScheduleOff() {
        String schedule = "schedule: '@hourly'\nstart_date: 2024-01-01\ntasks: {a: {type: noop}}\n";
        RunView run = cluster.run("paused", "paused: true\n" + schedule);
        cluster.dag("unpaused", schedule);
        cluster.awaitSuccesses("unpaused", 1);

        assertThat(run.state()).isEqualTo(RunState.SUCCESS);
        assertThat(scheduler.dags().get("paused").paused()).isTrue();
        assertThat(cluster.runs("paused")).extracting(RunView::type).containsExactly(RunType.MANUAL);
    }

    @Test
    void aFollowerRunsOverTheSameIntervalWhenItsLeaderSucceeds() {
        cluster.dag("leader", "tasks: {a: {type: gate}}");
        cluster.dag("follower", "schedule: {after: leader}\ntasks: {a: {type: noop}}");
        gate.end("leader", Outcome.fail("no"));
        cluster.awaitEnd(cluster.trigger("leader"));
        assertThat(cluster.runs("follower")).isEmpty();

        gate.pass("leader", 1);
        Instant date = Instant.parse("2024-05-01T00:00:00Z");
        RunView led = scheduler.runs().trigger("leader", TriggerRequest.manual().withLogicalDate(date));

        assertThat(cluster.awaitSuccesses("follower", 1))
                .extracting(RunView::interval)
                .containsExactly(led.interval());
    }

    @Test
    void aFullPoolOfUrgentTasksDelaysNoOtherPool() {
        scheduler.pools().create("narrow", 2, null);
        StringBuilder urgent = new StringBuilder("default_args: {pool: narrow, priority_weight: 100}\ntasks:\n");
        for (int i = 0; i < 1_002; i++) {
            urgent.append("  t").append(i).append(": {type: gate}\n");
        }
        cluster.dag("urgent", urgent.toString());
        RunView blocked = cluster.trigger("urgent");
        gate.awaitStarts("urgent", 2);

        assertThat(cluster.run("humble", "tasks: {a: {type: noop}}").state()).isEqualTo(RunState.SUCCESS);

        assertThat(scheduler.pools().get("narrow").waiting()).isEqualTo(1_000);
        assertThat(gate.maxAtOnce("urgent")).isEqualTo(2);
        scheduler.runs().cancel("urgent", blocked.runId(), "ada");
    }

    @Test
    void aPoolThatNobodyMadeHasOneSlotAndGoesByPriority() {
        gate.pass("ranked", 3);
        cluster.run("ranked", """
                default_args: {pool: unmade}
                tasks: {low: {type: gate}, high: {type: gate, priority_weight: 9}, mid: {type: gate, priority_weight: 5}}
                """);

        assertThat(gate.started("ranked")).extracting(Attempt::taskId).containsExactly("high", "mid", "low");
        assertThat(gate.maxAtOnce("ranked")).isEqualTo(1);
    }

    @Test
    void aWaitingTaskHoldsNoSlotAndStaysOneTry() {
        gate.end("waiting", Outcome.waitFor(Duration.ofMillis(10), "not there"));
        gate.end("waiting", Outcome.waitFor(Duration.ofHours(1), "still not there"));
        cluster.dag("waiting", "tasks: {a: {type: gate, pool: single}}");
        RunView run = cluster.trigger("waiting");
        await().until(() -> "still not there".equals(cluster.task(run, "a").reason()));

        assertThat(cluster.run("passing", "tasks: {a: {type: noop, pool: single}}")
                        .state())
                .isEqualTo(RunState.SUCCESS);
        assertThat(cluster.attempts(run, "a"))
                .extracting(AttemptView::tryNumber)
                .containsExactly(1);
    }
}
