package io.twolane.scheduler.value;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;

/** A date or a time in a zone, on its way through a {@link DateExpression}. A date is held as the start of its day. */
record DateValue(ZonedDateTime at, boolean isDate) {
    static DateValue of(Object value, ZoneId zone) {
        return value instanceof LocalDate date
                ? date(date, zone)
                : new DateValue(((Instant) value).atZone(zone), false);
    }

    /** Days and longer units keep the time on the clock. Shorter ones are time that passes. */
    DateValue plus(long amount, ChronoUnit unit) {
        if (!isDate) {
            return new DateValue(at.plus(amount, unit), false);
        }
        if (unit.isTimeBased()) {
            throw new IllegalArgumentException("a date has no time of day; put '| start_of_day' before this step");
        }
        return date(at.toLocalDate().plus(amount, unit), at.getZone());
    }

    DateValue date() {
        return date(at.toLocalDate(), at.getZone());
    }

    /** The start of an hour or a day is a time. That of a longer period is a date if this is one. */
    DateValue startOf(String period) {
        return switch (period) {
            case "hour" -> new DateValue(at.truncatedTo(ChronoUnit.HOURS), false);
            case "day" -> new DateValue(date().at, false);
            default -> new DateValue(firstDayOf(period).atStartOfDay(at.getZone()), isDate);
        };
    }

    /** The period's last day. */
    DateValue endOf(String period) {
        LocalDate first = firstDayOf(period);
        LocalDate next = switch (period) {
            case "week" -> first.plusWeeks(1);
            case "month" -> first.plusMonths(1);
            case "quarter" -> first.plusMonths(3);
            default -> first.plusYears(1);
        };
        return date(next.minusDays(1), at.getZone());
    }

    /** A LocalDate or an Instant, as a run's own values are. */
    Object plain() {
        return isDate ? at.toLocalDate() : at.toInstant();
    }

    private LocalDate firstDayOf(String period) {
        LocalDate day = at.toLocalDate();
        return switch (period) {
            case "week" -> day.with(DayOfWeek.MONDAY);
            case "month" -> day.withDayOfMonth(1);
            case "quarter" -> day.with(IsoFields.DAY_OF_QUARTER, 1);
            default -> day.withDayOfYear(1);
        };
    }

    private static DateValue date(LocalDate date, ZoneId zone) {
        return new DateValue(date.atStartOfDay(zone), true);
    }
}
