package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.RUNNING;
import static io.twolane.scheduler.state.TaskState.SCHEDULED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.AttemptView;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.run.AttemptEnd;
import io.twolane.scheduler.run.AttemptEnds;
import io.twolane.scheduler.run.Claim;
import io.twolane.scheduler.run.Claims;
import io.twolane.scheduler.run.EndCause;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.SchedulerTiming;
import io.twolane.scheduler.task.Outcome;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoveryIT {
    private static final String GATE = "tasks: {a: {type: gate}}\n";

    @TempDir
    Path folder;

    @Test
    void theTaskOfAKilledWorkerDiesWithItAndRunsAgainWithoutARetry() throws Exception {
        try (Cluster cluster = new Cluster(folder, Cluster.SHORT_LEASE);
                WorkerProcess doomed = new WorkerProcess(cluster)) {
            cluster.server();
            cluster.dag("job", """
                    tasks:
                      a:
                        type: shell
                        command: if test -e pids; then exit; fi; sleep 600 & echo $! >> pids; echo $$ >> pids; wait
                    """);
            RunView run = cluster.trigger("job");
            List<Long> pids = Pids.await(folder.resolve("dags/pids"), 2);

            doomed.signal("KILL");

            await().until(() -> pids.stream().noneMatch(Pids::isRunning));
            cluster.worker(1);
            cluster.awaitSuccess(run);
            assertThat(cluster.attempts(run, "a").get(0).reason()).contains("stopped answering", "uses up no retry");
        }
    }

    @Test
    void aFrozenWorkerThatWakesChangesNothing() throws Exception {
        try (Cluster cluster = new Cluster(folder, Cluster.SHORT_LEASE);
                WorkerProcess frozen = new WorkerProcess(cluster)) {
            cluster.server();
            cluster.dag(
                    "job",
                    "tasks: {a: {type: shell, command: 'echo $$ >> pids; until test -e go; do sleep 0.1; done'}}");
            RunView run = cluster.trigger("job");
            Pids.await(folder.resolve("dags/pids"), 1);

            frozen.signal("STOP");
            cluster.worker(1);
            Pids.await(folder.resolve("dags/pids"), 2);
            frozen.signal("CONT");

            // The other worker's one slot is taken, so this shows that the first is awake and has reported.
            assertThat(cluster.run("next", "tasks: {a: {type: noop}}").state()).isEqualTo(RunState.SUCCESS);
            assertThat(cluster.attempts(run, "a"))
                    .extracting(AttemptView::state)
                    .containsExactly(FAILED, RUNNING);
            cluster.write("dags/go", "");
            cluster.awaitSuccess(run);
            assertThat(cluster.attempts(run, "a"))
                    .extracting(AttemptView::state)
                    .containsExactly(FAILED, SUCCESS);
        }
    }

    @Test
    void aLostAttemptCannotReportAndLossesAreBounded() {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.server();
            SchedulerStore store = new SchedulerStore(cluster.database);
            cluster.dag("killer", GATE);
            RunView run = cluster.trigger("killer");
            Claim first = claimAndDie(store);
            cluster.awaitTask(run, "a", SCHEDULED);

            EndCause success = new EndCause.Finished(Outcome.success(), Map.of(), false);
            store.change(session -> AttemptEnds.record(session, List.of(AttemptEnd.of(first, success))));
            assertThat(cluster.task(run, "a").state()).isEqualTo(SCHEDULED);

            for (int loss = 2; loss <= 4; loss++) {
                claimAndDie(store);
            }
            assertThat(cluster.awaitEnd(run).state()).isEqualTo(RunState.FAILED);
            assertThat(cluster.task(run, "a").reason()).endsWith("that makes 4 lost attempts");
        }
    }

    @Test
    void aWorkerThatStopsCleanlyHandsItsTasksBack() {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.server();
            SchedulerWorker leaving = cluster.worker(1);
            cluster.dag("job", GATE);
            RunView run = cluster.trigger("job");
            cluster.gate.awaitStarts("job", 1);

            leaving.close();

            assertThat(cluster.task(run, "a").state()).isEqualTo(SCHEDULED);
            assertThat(cluster.scheduler.status().workers()).isEmpty();
            cluster.gate.pass("job", 1);
            cluster.worker(1);
            cluster.awaitSuccess(run);
        }
    }

    @Test
    void schedulingResumesAfterPostgresHasBeenAway() throws Exception {
        Cluster cluster = new Cluster(folder, Cluster.SHORT_LEASE);
        try (Relay relay = new Relay(cluster.address);
                cluster) {
            cluster.server(relay.address(), cluster.home);
            cluster.worker(relay.address(), 2);
            cluster.dag("always", "service: true\n" + GATE);
            cluster.dag("often", "schedule: 1s\ntasks: {a: {type: noop}}");
            cluster.gate.awaitStarts("always", 1);

            relay.cut();
            // The outage outlasts the lease: the worker stops what it can no longer prove to be its own.
            await().until(() -> cluster.gate.running("always") == 0);
            Instant minuteLater = Instant.now().plusSeconds(60);
            cluster.setClock(minuteLater.toString());
            relay.mend();

            await().until(() -> cluster.runs("often").stream()
                    .anyMatch(run -> run.runAfter().isAfter(minuteLater) && run.state() == RunState.SUCCESS));
            await().until(() -> cluster.gate.running("always") == 1);
            assertThat(cluster.gate.maxAtOnce("always")).isEqualTo(1);
            assertThat(cluster.runs("always")).hasSize(1);
        }
    }

    @Test
    void aTaskThatIgnoresItsTimeoutIsAbandonedAndFreesItsSlot() {
        SchedulerTiming impatient =
                new SchedulerTiming(Cluster.QUICK.lease(), Cluster.QUICK.tick(), Duration.ZERO, Duration.ofMillis(500));
        try (Cluster cluster = new Cluster(folder, impatient)) {
            cluster.server();
            cluster.worker(1);

            RunView run = cluster.run("deaf", """
                    tasks:
                      a: {type: gate, deaf: true, timeout: 100ms}
                      b: {type: noop, after: a, trigger_rule: all_done}
                    """);

            assertThat(cluster.log(run, "a")).contains("was abandoned", "timed out after 100ms");
            assertThat(cluster.task(run, "b").state()).isEqualTo(SUCCESS);
            cluster.gate.pass("deaf", 1);
        }
    }

    private static Claim claimAndDie(SchedulerStore store) {
        return await().until(
                        () -> store.inTransaction(
                                        session -> Claims.claim(session, "doomed", 1, Duration.ZERO, List.of()))
                                .claims(),
                        claims -> !claims.isEmpty())
                .get(0);
    }
}
