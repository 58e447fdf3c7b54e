package io.twolane.server.airflow;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When something ran.
 *
 * @param duration in seconds, once it has ended
 */
record Elapsed(
        @Nullable Instant startDate,
        @Nullable Instant endDate,
        @Nullable Double duration) {
    static Elapsed of(@Nullable Instant start, @Nullable Instant end) {
        return new Elapsed(
                start,
                end,
                start == null || end == null
                        ? null
                        : Duration.between(start, end).toNanos() / 1e9);
    }
}
