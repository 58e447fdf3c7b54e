package io.twolane.ingestion.row;

import io.twolane.config.Durations;
import io.twolane.feed.Feed;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * The event times that a feed accepts. Readers apply only the lower limit: the upper one counts from when the record
 * was received, which their caller knows.
 */
public final class TimeLimits {
    private TimeLimits() {}

    /** The reason to reject a row with this event time, or null. */
    public static @Nullable String fault(Feed feed, Instant time, Instant received) {
        if (time.isAfter(received.plus(feed.limits().ahead()))) {
            return feed.time() + ": too far ahead: " + time + " is more than "
                    + Durations.format(feed.limits().ahead()) + " in the future";
        }
        return tooEarly(feed, time);
    }

    static @Nullable String tooEarly(Feed feed, Instant time) {
        Instant earliest = feed.limits().earliest();
        return time.isBefore(earliest)
                ? feed.time() + ": too early: " + time + " is before " + LocalDate.ofInstant(earliest, ZoneOffset.UTC)
                : null;
    }
}
