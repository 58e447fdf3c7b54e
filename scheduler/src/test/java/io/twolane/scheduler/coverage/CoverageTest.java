package io.twolane.scheduler.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.config.Times;
import io.twolane.scheduler.schedule.Cron;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.value.DateExpression;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoverageTest {
    private static final ZoneId UTC = ZoneId.of("UTC");

    /** The other DAG has succeeded for every interval. Its first run that is needed is named by its local start. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 0 * * *   | UTC              | 2026-01-05       | 0 0 * * *   | UTC              | 1  | 2026-01-05
            0 3 * * *   | UTC              | 2026-01-05T03:00 | 0 1 * * *   | UTC              | 1  | 2026-01-05T01:00
            0 0 * * *   | Europe/Paris     | 2026-03-29       | 0 0 * * *   | UTC              | 1  | 2026-03-29
            0 0 * * *   | Pacific/Auckland | 2026-01-05       | 0 23 * * *  | Pacific/Honolulu | 1  | 2026-01-05T23:00
            0 0 * * *   | UTC              | 2026-01-05       | 0 * * * *   | UTC              | 24 | 2026-01-05
            0 0 * * *   | Europe/Paris     | 2026-03-29       | 0 * * * *   | UTC              | 23 | 2026-03-28T23:00
            0 0 * * *   | Europe/Paris     | 2026-10-25       | 0 * * * *   | Europe/Paris     | 25 | 2026-10-25
            0 0 * * *   | Asia/Kolkata     | 2026-01-05       | 0 * * * *   | UTC              | 25 | 2026-01-04T18:00
            0 * * * *   | UTC              | 2026-01-05T23:00 | 0 0 * * *   | Europe/Paris     | 1  | 2026-01-06
            0 6 1 * *   | Europe/Paris     | 2026-03-01T06:00 | 0 2 * * *   | UTC              | 31 | 2026-03-01T02:00
            0 2 * * 1-5 | UTC              | 2026-01-09T02:00 | 0 0 * * *   | UTC              | 3  | 2026-01-09
            0 0 * * *   | UTC              | 2026-01-10       | 0 2 * * 1-5 | UTC              | 1  | 2026-01-09T02:00
            """)
    void anIntervalNeedsExactlyTheRunsThatCoverIt(
            String own, ZoneId ownZone, String start, String other, ZoneId otherZone, int count, String first) {
        DataSpan wanted = DataSpan.of(timetable(own, ownZone).startingAt(Times.parse(start, ownZone)), ownZone);
        List<CoveringRun> runs = timetable(other, otherZone)
                .between(wanted.start().minus(Duration.ofDays(4)), wanted.end().plus(Duration.ofDays(2)))
                .map(interval -> run(DataSpan.of(interval, otherZone), RunState.SUCCESS))
                .toList();

        Coverage coverage = Coverage.of(wanted, runs);

        assertThat(coverage.isWhole()).isTrue();
        assertThat(coverage.runs()).hasSize(count);
        assertThat(coverage.runs().get(0).span().start()).isEqualTo(Times.parse(first, otherZone));
        for (CoveringRun needed : coverage.runs()) {
            List<CoveringRun> others = new ArrayList<>(runs);
            others.remove(needed);
            assertThat(Coverage.of(wanted, others).isWhole())
                    .as("without %s", needed)
                    .isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2026-04-30       | 2026-05-01       | -1mo | 2026-03-30       | 2026-03-31
            2026-03-30       | 2026-03-31       | -1mo | 2026-02-28       | 2026-03-01
            2026-04-29       | 2026-04-30       | -1mo | 2026-03-29       | 2026-03-30
            2026-03-30T23:00 | 2026-03-31       | -1mo | 2026-02-28T23:00 | 2026-03-01
            2026-02-28T23:00 | 2026-03-01       | -1mo | 2026-01-28T23:00 | 2026-01-29
            2026-02-01       | 2026-03-01       | -1mo | 2026-01-01       | 2026-02-01
            2026-03-30       | 2026-03-31       | -1d  | 2026-03-29       | 2026-03-30
            2026-03-30       | 2026-03-30T12:00 | -1d  | 2026-03-29       | 2026-03-29T12:00
            2026-03-30T02:30 | 2026-03-30T03:00 | -1d  | 2026-03-29T03:30 | 2026-03-29T04:00
            2026-03-29T03:00 | 2026-03-29T04:00 | -1h  | 2026-03-29T01:00 | 2026-03-29T03:00
            2026-03-31       | 2026-03-31       | -1mo | 2026-02-28       | 2026-02-28
            """)
    void anOffsetKeepsAnIntervalsLengthAtMonthEndsAndClockChanges(
            String start, String end, String offset, String from, String to) {
        ZoneId paris = ZoneId.of("Europe/Paris");
        DataSpan own = DataSpan.of(new Interval(Times.parse(start, paris), Times.parse(end, paris)), paris);

        assertThat(own.shifted(DateExpression.parse("logical_date" + offset), paris))
                .isEqualTo(DataSpan.of(new Interval(Times.parse(from, paris), Times.parse(to, paris)), paris));
    }

    @Test
    void theNewestRunOfAnIntervalDecides() {
        DataSpan day = span("2026-01-05", "2026-01-06");
        CoveringRun failed = run(day, RunState.FAILED);
        CoveringRun succeeded = run(day, RunState.SUCCESS);

        assertThat(Coverage.of(day, List.of(failed, succeeded)).pending()).isEqualTo(failed);
        assertThat(Coverage.of(day, List.of(succeeded, failed)).runs()).containsExactly(succeeded);
        assertThat(Coverage.of(day, List.of()).shortfall()).isEqualTo("it has no run for 2026-01-05");
    }

    @Test
    void aMomentNeedsTheRunOfItsDayOrElseOfItsTime() {
        DataSpan midnight = span("2026-01-05", "2026-01-05");
        CoveringRun before = run(span("2026-01-04T01:00", "2026-01-05T01:00"), RunState.SUCCESS);
        CoveringRun sameDay = run(span("2026-01-05T01:00", "2026-01-06T01:00"), RunState.SUCCESS);
        CoveringRun sameHour = run(span("2026-01-05", "2026-01-05T01:00"), RunState.SUCCESS);

        assertThat(Coverage.of(midnight, List.of(before, sameDay)).runs()).containsExactly(sameDay);
        assertThat(Coverage.of(midnight, List.of(before, sameHour)).runs()).containsExactly(sameHour);
    }

    private static DataSpan span(String start, String end) {
        return DataSpan.of(new Interval(Times.parse(start, UTC), Times.parse(end, UTC)), UTC);
    }

    private static CoveringRun run(DataSpan span, RunState state) {
        return new CoveringRun(0, span.start().toString(), span, state, false, Instant.EPOCH);
    }

    private static Timetable timetable(String cron, ZoneId zone) {
        return new Timetable(new Cron(cron, zone), zone, null, null, true);
    }
}
