package io.twolane.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GrainTest {
    @ParameterizedTest
    @CsvSource({
        "UTC,              30,     2024-01-01T00:00:59Z, 2024-01-01T00:00:30Z, PT30S",
        "Asia/Kolkata,     3600,   2024-01-01T00:00:00Z, 2023-12-31T23:30:00Z, PT1H",
        "Europe/Paris,     3600,   2024-10-27T00:30:00Z, 2024-10-27T00:00:00Z, PT1H",
        "Europe/Paris,     3600,   2024-10-27T01:30:00Z, 2024-10-27T01:00:00Z, PT1H",
        "Europe/Paris,     21600,  2024-10-27T01:30:00Z, 2024-10-26T22:00:00Z, PT7H",
        "Europe/Paris,     86400,  2024-10-27T12:00:00Z, 2024-10-26T22:00:00Z, PT25H",
        "Europe/Paris,     86400,  2024-03-31T12:00:00Z, 2024-03-30T23:00:00Z, PT23H",
        "America/Santiago, 86400,  2024-09-08T12:00:00Z, 2024-09-08T04:00:00Z, PT23H",
        "Europe/Paris,     604800, 2024-03-31T12:00:00Z, 2024-03-24T23:00:00Z, PT167H"
    })
    void windowsFollowTheWallClock(ZoneId zone, int seconds, Instant time, Instant start, Duration length) {
        Grain grain = new Grain("grain", seconds, null);

        assertThat(grain.start(time, zone)).isEqualTo(start);
        assertThat(grain.end(time, zone)).isEqualTo(start.plus(length));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Europe/Paris", "Europe/London", "America/Havana", "Australia/Lord_Howe", "Antarctica/Troll"})
    void aYearsWindowsLeaveNoGapAndNeverOverlap(ZoneId zone) {
        Instant last = Instant.parse("2025-01-01T00:00:00Z");
        for (int seconds : new int[] {1200, 3600, 7200, 10_800, 86_400}) {
            Grain grain = new Grain("grain", seconds, null);
            Instant start = grain.start(Instant.parse("2024-01-01T00:00:00Z"), zone);
            while (start.isBefore(last)) {
                Instant end = grain.end(start, zone);
                assertThat(end).isAfter(start);
                for (Instant time = start; time.isBefore(end); time = time.plusSeconds(1200)) {
                    assertThat(grain.start(time, zone))
                            .as("%d s at %s", seconds, time)
                            .isEqualTo(start);
                }
                start = end;
            }
        }
    }
}
