package io.twolane.scheduler.schedule;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which intervals of a schedule get a run. The two dates bound logical dates, and both are inclusive. */
public record Timetable(
        Ticks ticks, @Nullable Instant startDate, @Nullable Instant endDate, boolean catchup) {
    /**
     * The first interval that has no run yet.
     *
     * @param since when the schedule was first seen; without a start date, nothing that ended before then is owed
     * @param through the end of the last interval that got a run
     */
    public Optional<Interval> next(Instant since, @Nullable Instant through) {
        Instant end = ticks.after(startDate == null ? since : ticks.atOrAfter(startDate));
        if (through != null && !end.isAfter(through)) {
            end = ticks.after(through);
        }
        return Optional.of(endingAt(end)).filter(this::inRange);
    }

    /** The intervals to run now, oldest first: with catchup up to {@code most} of those missed, else the latest. */
    public List<Interval> due(Instant since, @Nullable Instant through, Instant now, int most) {
        List<Interval> due = new ArrayList<>();
        Optional<Interval> next = next(since, through);
        while (next.isPresent() && !next.get().end().isAfter(now) && due.size() < most) {
            Interval interval = catchup ? next.get() : latestInRange(now);
            due.add(interval);
            next = next(since, interval.end());
        }
        return due;
    }

    /** The intervals whose logical dates lie between the two instants, both inclusive. */
    public Stream<Interval> between(Instant from, Instant to) {
        return Stream.iterate(
                startingAt(ticks.atOrAfter(from)),
                interval -> !interval.start().isAfter(to),
                interval -> startingAt(interval.end()));
    }

    /** The last interval that has ended by then. */
    public Interval latest(Instant instant) {
        return endingAt(ticks.atOrBefore(instant));
    }

    public Interval startingAt(Instant start) {
        return new Interval(start, ticks.after(start));
    }

    public Interval endingAt(Instant end) {
        return new Interval(ticks.before(end), end);
    }

    private Interval latestInRange(Instant now) {
        Interval latest = latest(now);
        return endDate == null || inRange(latest) ? latest : startingAt(ticks.atOrBefore(endDate));
    }

    private boolean inRange(Interval interval) {
        return endDate == null || !interval.start().isAfter(endDate);
    }
}
