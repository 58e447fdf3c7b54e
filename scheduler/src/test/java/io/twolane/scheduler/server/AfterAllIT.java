package io.twolane.scheduler.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.run.LockedRun;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.state.RunType;
import io.twolane.testing.TestPostgres;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AfterAllIT {
    private static final Instant DAY = Instant.parse("2024-01-01T00:00:00Z");
    private static final Interval WHOLE_DAY = new Interval(DAY, DAY.plus(Duration.ofDays(1)));

    private final SteppedScheduler stepped = new SteppedScheduler(TestPostgres.newDatabase());
    private Instant now = Instant.parse("2024-01-05T12:00:00Z");

    @BeforeEach
    void passTime() {
        now = now.plusSeconds(1);
        stepped.setClock(now);
    }

    @AfterAll
    void close() {
        stepped.close();
    }

    @Test
    void anHourlyAndADailyLeaderGiveOneRunADay() {
        stepped.load("hours", "schedule: '@hourly'");
        stepped.load("days", "schedule: '@daily'");
        stepped.load("both", "schedule: {after_all: [hours, days]}");
        succeed("days", DAY);
        for (int hour = 1; hour <= 24; hour++) {
            succeed("hours", DAY.plus(Duration.ofHours(hour)));
        }
        assertThat(followed("both")).isEmpty();

        succeed("hours", DAY);
        succeed("hours", DAY.plus(Duration.ofHours(25)));

        assertThat(followed("both")).containsExactly(WHOLE_DAY);
    }

    @Test
    void twoLeadersThatCannotSeeEachOthersEndGiveOneRun() {
        stepped.load("left", "schedule: '@daily'");
        stepped.load("right", "schedule: '0 3 * * *'\ntimezone: Europe/Paris");
        stepped.load("joined", "schedule: {after_all: [left, right]}");
        RunView left = trigger("left", DAY);
        RunView right = trigger("right", DAY.plus(Duration.ofHours(2)));

        stepped.store.change(one -> {
            new LockedRun(one, left.key()).succeed("first");
            stepped.store.change(other -> new LockedRun(other, right.key()).succeed("second"));
        });

        assertThat(followed("joined")).containsExactly(WHOLE_DAY);
    }

    @Test
    void aLeaderThatRunsAgainGivesAnotherRunOnceItSucceeds() {
        stepped.load("first", "schedule: '@daily'");
        stepped.load("second", "schedule: '@daily'");
        stepped.load("again", "schedule: {after_all: [first, second]}");
        RunView first = succeed("first", DAY);
        succeed("second", DAY);
        succeed("second", WHOLE_DAY.end());
        stepped.scheduler.runs().cancel("first", first.runId(), "ada");
        assertThat(followed("again")).containsExactly(WHOLE_DAY);

        succeed(first);

        assertThat(followed("again")).containsExactly(WHOLE_DAY, WHOLE_DAY);
    }

    @Test
    void aManualRunOfAnIntervalThatWasStillOpenDoesNotCount() {
        stepped.load("eager", "schedule: '@daily'");
        stepped.load("patient", "schedule: '@daily'");
        stepped.load("later", "schedule: {after_all: [patient, eager]}");
        Instant today = Instant.parse("2024-01-05T00:00:00Z");
        succeed("eager", today);
        now = now.plus(Duration.ofDays(1));

        succeed("patient", today);

        assertThat(followed("later")).isEmpty();
    }

    @Test
    void withNoDatesEachLeaderMustHaveSucceededSinceTheLastRun() {
        stepped.load("a", "");
        stepped.load("b", "");
        stepped.load("ab", "schedule: {after_all: [a, b]}");
        List<Integer> counts = List.of("a", "a", "b", "b", "b", "a", "a", "b").stream()
                .map(id -> {
                    passTime();
                    succeed(stepped.scheduler.runs().trigger(id, TriggerRequest.manual()));
                    return followed("ab").size();
                })
                .toList();

        assertThat(counts).containsExactly(0, 0, 1, 1, 1, 2, 2, 3);
    }

    private RunView trigger(String id, Instant date) {
        passTime();
        return stepped.scheduler.runs().trigger(id, TriggerRequest.manual().withLogicalDate(date));
    }

    private RunView succeed(String id, Instant date) {
        return succeed(trigger(id, date));
    }

    private RunView succeed(RunView run) {
        passTime();
        stepped.scheduler.runs().markSuccess(run.dagId(), run.runId(), "ada");
        stepped.weighSuccesses();
        return run;
    }

    private List<Interval> followed(String id) {
        stepped.weighSuccesses();
        return stepped.intervals(id, RunType.ASSET_TRIGGERED);
    }
}
