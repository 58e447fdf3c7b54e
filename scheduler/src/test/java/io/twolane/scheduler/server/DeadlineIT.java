package io.twolane.scheduler.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.testing.TestPostgres;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DeadlineIT {
    private static final String TOLD = "\non_deadline: {connection: chat}";

    private final SteppedScheduler stepped = new SteppedScheduler(TestPostgres.newDatabase());

    @AfterAll
    void close() {
        stepped.close();
    }

    @Test
    void onlyTheIntervalThatNeverStartedIsToldOfAndOnlyOnce() {
        at("03-01T12:00");
        stepped.load("nightly", "schedule: '@daily'\ndeadline: 2h" + TOLD);
        at("03-02T01:00");
        stepped.fire("nightly");

        assertThat(notices("nightly", "03-02T02:00", "03-03T01:59")).isEmpty();
        assertThat(notices("nightly", "03-03T02:00", "03-03T02:00", "03-03T09:00"))
                .containsExactly("nightly missed its deadline of 2024-03-03 02:00 UTC: it has no run for 2024-03-02");
    }

    @Test
    void aSecondServerLeavesADeadlineToTheOneThatIsJudgingIt() {
        at("03-01T12:00");
        stepped.load("shared", "schedule: '@daily'\ndeadline: 1h" + TOLD);
        at("03-02T01:00");

        stepped.store.change(first -> {
            while (DeadlineWatch.judgeNext(first)) {
                stepped.judgeDeadlines();
            }
        });

        assertThat(notices("shared", "03-02T01:01")).hasSize(1);
    }

    @Test
    void aTimeOfDayFollowsTheClocksAndAFollowerGoesByItsLeadersSchedule() {
        at("03-30T12:00");
        stepped.load("leader", "schedule: '0 1 * * *'\ntimezone: Europe/Paris");
        stepped.load("report", "schedule: {after: leader}\ntimezone: Europe/Paris\ndeadline: '07:00'" + TOLD);

        assertThat(notices("report", "03-30T12:00", "03-31T04:59")).isEmpty();
        assertThat(notices("report", "03-31T05:00"))
                .containsExactly(
                        "report missed its deadline of 2024-03-31 07:00 Europe/Paris: it has no run for 2024-03-30");
    }

    @Test
    void anOutageGivesOneNoticeAndThePastGivesNone() {
        at("03-01T00:40");
        stepped.load("hourly", "schedule: '@hourly'\ncatchup: true\nstart_date: 2024-02-29\ndeadline: 30m" + TOLD);
        assertThat(notices("hourly", "03-01T00:41")).isEmpty();
        at("03-01T05:45");
        stepped.fire("hourly");

        assertThat(notices("hourly", "03-01T05:45"))
                .containsExactly("hourly missed its deadline of 2024-03-01 05:30 UTC: it succeeded later."
                        + " It also missed 4 before that");
    }

    @Test
    void aPauseGivesOneNotice() {
        at("03-01T00:40");
        stepped.load("resting", "schedule: '@hourly'\npaused: true\ndeadline: 10m\non_failure: {connection: chat}");

        assertThat(notices("resting", "03-01T01:10", "03-01T02:10", "03-01T03:10"))
                .singleElement()
                .asString()
                .endsWith("it has no run for 2024-03-01T00:00:00Z, and it is paused");
    }

    @Test
    void aManualRunHasADeadlineOfItsOwn() {
        at("03-01T00:00");
        stepped.load("asked", "deadline: 1h" + TOLD);
        assertThat(notices("asked", "03-01T00:30")).isEmpty();
        RunView quick = stepped.scheduler
                .runs()
                .trigger("asked", TriggerRequest.manual().withRunId("quick"));
        stepped.scheduler.runs().markSuccess("asked", quick.runId(), "ada");
        at("03-01T00:45");
        stepped.scheduler.runs().trigger("asked", TriggerRequest.manual().withRunId("slow"));

        assertThat(notices("asked", "03-01T01:30", "03-01T01:44")).isEmpty();
        assertThat(notices("asked", "03-01T01:45", "03-01T03:00"))
                .containsExactly("asked missed its deadline of 2024-03-01 01:45 UTC: its run slow is running");
    }

    private void at(String time) {
        stepped.setClock(Instant.parse("2024-" + time + ":00Z"));
    }

    /** The texts of all the DAG's notices, after a server has looked at each of these times. */
    private List<String> notices(String id, String... times) {
        for (String time : times) {
            at(time);
            stepped.judgeDeadlines();
        }
        return stepped
                .store
                .read(session -> session.query("SELECT body FROM scheduler.webhook ORDER BY id")
                        .mapTo(String.class)
                        .list())
                .stream()
                .map(body -> Json.read(body, JsonNode.class))
                .filter(body -> body.path("dag_id").asText().equals(id))
                .map(body -> body.path("text").asText())
                .toList();
    }
}
