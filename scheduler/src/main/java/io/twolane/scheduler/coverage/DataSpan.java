package io.twolane.scheduler.coverage;

import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.value.DateExpression;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;

/**
 * The time that a run covers, or that somebody waits for.
 *
 * @param day its {@code ds}
 * @param dated false for the mere moment of a trigger, which is all that a run with no schedule and no date has
 */
public record DataSpan(Interval interval, LocalDate day, boolean dated) {
    private static final long DAY = Duration.ofDays(1).toSeconds();
    private static final long CLOCK_CHANGE = Duration.ofHours(1).toSeconds();
    private static final long SHORTEST_MONTH = 28 * DAY - CLOCK_CHANGE;

    public static DataSpan of(Interval interval, ZoneId zone) {
        return new DataSpan(interval, LocalDate.ofInstant(interval.start(), zone), true);
    }

    public Instant start() {
        return interval.start();
    }

    public Instant end() {
        return interval.end();
    }

    public boolean isMoment() {
        return start().equals(end());
    }

    /** How many days it has, give or take a change of the clocks; 0 if they are not whole. */
    long days() {
        long seconds = Duration.between(start(), end()).toSeconds();
        long days = (seconds + DAY / 2) / DAY;
        return Math.abs(seconds - days * DAY) <= CLOCK_CHANGE ? days : 0;
    }

    /** Moves both ends by the expression's steps, and its day with them. One shorter than a month keeps its length. */
    public DataSpan shifted(DateExpression offset, ZoneId zone) {
        Instant from = (Instant) offset.apply(start(), zone);
        long moved = ChronoUnit.DAYS.between(LocalDate.ofInstant(start(), zone), LocalDate.ofInstant(from, zone));
        return new DataSpan(
                new Interval(from, endFor(from, (Instant) offset.apply(end(), zone), zone)),
                day.plusDays(moved),
                dated);
    }

    /** Months differ in length and clocks skip an hour, so two ends that move apart can drift by days, or cross. */
    private Instant endFor(Instant from, Instant moved, ZoneId zone) {
        Duration length = Duration.between(start(), end());
        long drift = Duration.between(from, moved).minus(length).abs().toSeconds();
        if (moved.isAfter(from) && (drift <= CLOCK_CHANGE || length.toSeconds() >= SHORTEST_MONTH)) {
            return moved;
        }
        return days() > 0 ? from.atZone(zone).plusDays(days()).toInstant() : from.plus(length);
    }
}
