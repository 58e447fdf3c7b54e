package io.twolane.scheduler.coverage;

import io.twolane.scheduler.schedule.Interval;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far one DAG's runs cover a span. Whole days are matched by {@code ds}, so that daily DAGs agree whatever their
 * hours and zones. Anything else is matched by time.
 *
 * @param runs the successes that cover it
 * @param gap the first day or time that has none; null if it is all covered
 * @param pending the run that would fill that gap, if there is one
 */
public record Coverage(
        List<CoveringRun> runs,
        @Nullable String gap,
        @Nullable CoveringRun pending) {
    /** {@code newestFirst} are the DAG's runs around the span. Of several with one interval, the newest decides. */
    public static Coverage of(DataSpan wanted, List<CoveringRun> newestFirst) {
        if (wanted.isMoment()) {
            return ofOne(
                    newestFirst.stream()
                            .filter(run -> holds(run.span(), wanted))
                            .findFirst(),
                    wanted.start().toString());
        }
        Set<Interval> seen = new HashSet<>();
        List<CoveringRun> runs = newestFirst.stream()
                .filter(run -> !run.span().isMoment() && seen.add(run.span().interval()))
                .toList();
        Coverage byTime = walk(wanted, runs, Scale.TIME);
        List<CoveringRun> daily =
                runs.stream().filter(run -> run.span().days() > 0).toList();
        if (wanted.days() == 0 || (daily.isEmpty() && !runs.isEmpty())) {
            return byTime;
        }
        Coverage byDay = walk(wanted, daily, Scale.DAYS);
        // Time still decides for a day on which the schedule changed, and for the same interval under another zone.
        boolean timeDecides = byTime.isWhole()
                && byTime.runs.stream()
                        .anyMatch(run ->
                                run.span().days() == 0 || run.span().interval().equals(wanted.interval()));
        return timeDecides && !byDay.isWhole() ? byTime : byDay;
    }

    /** A span that one run decides alone. */
    public static Coverage ofOne(Optional<CoveringRun> run, String span) {
        return run.filter(CoveringRun::succeeded)
                .map(success -> new Coverage(List.of(success), null, null))
                .orElseGet(() -> new Coverage(List.of(), span, run.orElse(null)));
    }

    public boolean isWhole() {
        return gap == null;
    }

    /** Why it is not whole, as in "it has no run for 2026-01-05". */
    public String shortfall() {
        if (pending == null) {
            return "it has no run for " + gap;
        }
        return "its run " + pending.runId()
                + switch (pending.state()) {
                    case QUEUED -> " is queued";
                    case RUNNING -> " is running";
                    case FAILED -> " failed";
                    case SUCCESS -> " succeeded";
                };
    }

    private static boolean holds(DataSpan span, DataSpan moment) {
        if (span.isMoment()) {
            return span.start().equals(moment.start());
        }
        Scale scale = span.days() > 0 ? Scale.DAYS : Scale.TIME;
        return scale.holds(span, scale.from(moment));
    }

    private static Coverage walk(DataSpan wanted, List<CoveringRun> runs, Scale scale) {
        List<CoveringRun> used = new ArrayList<>();
        long reached = scale.from(wanted);
        // The sort is stable, so of two that start together the newer is used.
        for (CoveringRun run : runs.stream()
                .filter(CoveringRun::succeeded)
                .sorted(Comparator.comparingLong(success -> scale.from(success.span())))
                .toList()) {
            if (reached < scale.to(wanted) && scale.holds(run.span(), reached)) {
                used.add(run);
                reached = scale.to(run.span());
            }
        }
        long gap = reached;
        if (gap >= scale.to(wanted)) {
            return new Coverage(used, null, null);
        }
        return new Coverage(
                used,
                scale.write(gap),
                runs.stream()
                        .filter(run -> scale.holds(run.span(), gap))
                        .findFirst()
                        .orElse(null));
    }

    /** The two lines on which spans can be laid side by side. */
    private enum Scale {
        DAYS,
        TIME;

        long from(DataSpan span) {
            return this == DAYS ? span.day().toEpochDay() : span.start().toEpochMilli();
        }

        long to(DataSpan span) {
            return this == DAYS ? from(span) + span.days() : span.end().toEpochMilli();
        }

        boolean holds(DataSpan span, long point) {
            return from(span) <= point && point < to(span);
        }

        String write(long point) {
            return this == DAYS
                    ? LocalDate.ofEpochDay(point).toString()
                    : Instant.ofEpochMilli(point).toString();
        }
    }
}
