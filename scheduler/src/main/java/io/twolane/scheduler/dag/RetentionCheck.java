package io.twolane.scheduler.dag;

import io.twolane.config.Durations;
import io.twolane.scheduler.schedule.Timetable;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds a wait that could never end, because the first runs of a long interval are deleted before it is over. */
final class RetentionCheck {
    private static final Instant SAMPLE_START = Instant.parse("2024-01-01T00:00:00Z");

    /** Enough to meet a long month, a weekend and a leap year. */
    private static final int SAMPLE_INTERVALS = 7;

    private RetentionCheck() {}

    /** The fault, if {@code needed} must cover each interval of {@code waiting} and cannot. */
    static Optional<String> fault(Dag waiting, Dag needed) {
        Timetable own = waiting.timetable();
        Timetable other = needed.timetable();
        if (own == null || other == null) {
            return Optional.empty();
        }
        Duration longest = longestInterval(own);
        if (longest.compareTo(needed.retention()) < 0
                || longestInterval(other).multipliedBy(2).compareTo(longest) > 0) {
            return Optional.empty();
        }
        return Optional.of("'" + needed.id() + "' keeps its runs for " + Durations.format(needed.retention())
                + ", too short to cover an interval of '" + waiting.id() + "'; give it a 'retention' of "
                + (longest.toDays() + 7) + "d or more");
    }

    static Duration longestInterval(Timetable timetable) {
        return Stream.iterate(timetable.latest(SAMPLE_START), interval -> timetable.startingAt(interval.end()))
                .limit(SAMPLE_INTERVALS)
                .map(interval -> Duration.between(interval.start(), interval.end()))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }
}
