package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.database.Json;
import io.twolane.scheduler.control.BackfillRequest;
import io.twolane.scheduler.control.BackfillRequest.Reprocess;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.SchedulerTiming;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.Outcome;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchedulingIT {
    private static final String NOOP = "tasks: {a: {type: noop}}\n";
    private static final String GATE = "tasks: {a: {type: gate}}\n";

    @TempDir
    Path folder;

    @Test
    void runsThatWereMissedWhileDownStillHappenWithTheirOwnDates() {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.worker(8);
            cluster.setClock("2024-01-02T23:00:00Z");
            cluster.dag("latest", "schedule: '@daily'\n" + NOOP);
            cluster.dag("all", "schedule: '@daily'\ncatchup: true\nmax_active_runs: 1\n" + GATE);
            cluster.gate.pass("all", 4);
            cluster.server().close();
            assertThat(cluster.runs("latest")).isEmpty();

            cluster.setClock("2024-01-03T09:00:00Z");
            try (SchedulerServer morning = cluster.server()) {
                RunView run = cluster.awaitSuccesses("latest", 1).get(0);
                assertThat(morning.isLoaded()).isTrue();
                assertThat(run.interval()).isEqualTo(new Interval(january(2), january(3)));
                assertThat(run.logicalDate()).isEqualTo(january(2));
                cluster.awaitSuccesses("all", 1);
            }

            cluster.setClock("2024-01-06T09:00:00Z");
            cluster.server();
            cluster.awaitSuccesses("all", 4);
            assertThat(cluster.gate.started("all"))
                    .extracting(Attempt::logicalDate)
                    .containsExactly(january(2), january(3), january(4), january(5));
            assertThat(cluster.awaitSuccesses("latest", 2))
                    .extracting(RunView::logicalDate)
                    .containsExactly(january(2), january(5));
        }
    }

    @Test
    void quartzHoldsTheNextFireTimeAndFiresIt() {
        try (Cluster cluster = new Cluster(folder).start()) {
            cluster.dag("yearly", "schedule: '@yearly'\n" + NOOP);
            cluster.dag("twin", "schedule: 0 0 1 1 *\n" + NOOP);
            cluster.dag("near", "schedule: 1s\n" + NOOP);

            RunView run = await().until(() -> cluster.runs("near"), runs -> !runs.isEmpty())
                    .get(0);

            assertThat(run.queuedAt()).isAfterOrEqualTo(run.interval().end());
            Instant newYear = cluster.scheduler.dags().get("yearly").nextRunAfter();
            assertThat(cluster.count("SELECT count(*) FROM scheduler.qrtz_triggers WHERE next_fire_time >= "
                            + newYear.toEpochMilli()))
                    .as("the triggers of two DAGs that fire together")
                    .isOne();
            assertThat(cluster.runs("yearly")).isEmpty();
        }
    }

    @Test
    void runsOfEveryKindTogetherKeepToMaxActiveRuns() {
        try (Cluster cluster = new Cluster(folder).start()) {
            cluster.worker(8);
            cluster.gate.pass("single", 1);
            cluster.dag("single", """
                    schedule: '@daily'
                    start_date: 2024-01-10
                    end_date: 2024-01-12
                    catchup: true
                    max_active_runs: 1
                    """ + GATE);
            cluster.gate.awaitStarts("single", 2);

            cluster.trigger("single");
            String first = cluster.runs("single").get(0).runId();
            cluster.scheduler.tasks().clear("single", List.of(first), TaskChoice.all(), false, "ada");
            cluster.scheduler.backfills().create(backfill("single", 1, 2, Reprocess.NONE, false), "ada");

            for (int started = 2; started <= 7; started++) {
                cluster.gate.awaitStarts("single", started);
                assertThat(cluster.runs("single"))
                        .filteredOn(run -> run.state() == RunState.RUNNING)
                        .hasSize(1);
                cluster.gate.pass("single", 1);
            }
            assertThat(cluster.awaitSuccesses("single", 6)).hasSize(6);
            assertThat(cluster.gate.maxAtOnce("single")).isEqualTo(1);
        }
    }

    @Test
    void aBackfillRunsInOrderAndRepeatsOnlyWhatItIsAskedTo() {
        try (Cluster cluster = new Cluster(folder).start()) {
            cluster.dag("past", "schedule: '@daily'\npaused: true\n" + GATE);
            cluster.gate.end("past", Outcome.fail("once"));
            cluster.gate.pass("past", 3);
            long id = cluster.scheduler
                    .backfills()
                    .create(backfill("past", 1, 3, Reprocess.NONE, true), "ada")
                    .id();
            await().until(() -> cluster.scheduler.backfills().get(id).completedAt() != null);
            assertThat(cluster.scheduler.backfills().preview(backfill("past", 1, 4, Reprocess.NONE, false)))
                    .containsExactly(january(4));

            cluster.scheduler.backfills().create(backfill("past", 1, 3, Reprocess.FAILED, false), "ada");

            assertThat(cluster.awaitSuccesses("past", 3)).hasSize(3);
            assertThat(cluster.gate.started("past"))
                    .extracting(Attempt::logicalDate)
                    .containsExactly(january(3), january(2), january(1), january(3));
        }
    }

    @Test
    void twoServersAndTwoWorkersDoEachThingOnce() {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.gate.pass("shared", 200);
            cluster.dag("always", "service: true\n" + GATE);
            cluster.dag("shared", """
                    schedule: '@hourly'
                    start_date: 2024-01-01
                    end_date: 2024-01-03T01:00:00
                    catchup: true
                    paused: true
                    tasks: {a: {type: gate}, b: {type: gate, after: a}, c: {type: gate, after: a}, d: {type: gate, after: [b, c]}}
                    """);
            List.of(1, 2).forEach(node -> {
                cluster.server();
                cluster.worker(2);
            });

            cluster.scheduler.dags().setPaused("shared", false);

            assertThat(cluster.awaitSuccesses("shared", 50)).hasSize(50);
            assertThat(cluster.gate.started("shared"))
                    .extracting(Attempt::taskKey)
                    .hasSize(200)
                    .doesNotHaveDuplicates();
            assertThat(cluster.gate.awaitStarts("always", 1)).hasSize(1);
            assertThat(cluster.runs("always")).hasSize(1);
            assertThat(cluster.scheduler.status().workers()).hasSize(2);
        }
    }

    @Test
    void nothingPollsBetweenATriggerAndTheLastTask() {
        Duration never = Duration.ofDays(1);
        try (Cluster cluster = new Cluster(folder, new SchedulerTiming(never, never, never, never)).start()) {
            StringBuilder chain =
                    new StringBuilder("max_active_runs: 1\ntasks:\n  t0: {type: shell, command: 'true'}\n");
            for (int i = 1; i < 20; i++) {
                chain.append("  t%d: {type: shell, command: 'true', after: t%d}\n".formatted(i, i - 1));
            }
            cluster.dag("chain", chain.toString());
            cluster.dag("follower", "schedule: {after: chain}\n" + NOOP);

            cluster.trigger("chain");
            cluster.trigger("chain");

            assertThat(cluster.awaitSuccesses("follower", 2)).hasSize(2);
        }
    }

    @Test
    void oldRunsGoWithTheirLogsButTheLatestStays() {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.worker(8);
            SchedulerServer server = cluster.server();
            String tasks = "tasks: {a: {type: shell, command: echo hello}}";
            cluster.run("brief", "retention: 1d\n" + tasks);
            RunView latest = cluster.awaitEnd(cluster.trigger("brief"));
            cluster.run("lasting", tasks);
            cluster.awaitEnd(cluster.trigger("lasting"));
            server.close();

            cluster.setClock(Instant.now().plus(Duration.ofDays(2)).toString());
            cluster.server();

            await().until(() -> cluster.runs("brief").equals(List.of(latest)));
            assertThat(cluster.runs("lasting")).hasSize(2);
            assertThat(cluster.count("SELECT count(DISTINCT attempt_id) FROM scheduler.log_chunk"))
                    .isEqualTo(3);
        }
    }

    private static BackfillRequest backfill(String dagId, int from, int to, Reprocess reprocess, boolean backwards) {
        return new BackfillRequest(
                dagId, january(from), january(to), Json.MAPPER.createObjectNode(), reprocess, 1, backwards);
    }

    private static Instant january(int day) {
        return LocalDate.of(2024, 1, day).atStartOfDay(ZoneOffset.UTC).toInstant();
    }
}
