package io.twolane.scheduler.schedule;

import io.twolane.config.Suggestions;
import java.time.LocalDate;
import java.time.Month;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * A five-field Unix cron line.
 *
 * @param eitherDay whether both day fields are restricted, in which case a date needs to match only one
 */
record CronLine(
        NavigableSet<Integer> minutes,
        NavigableSet<Integer> hours,
        NavigableSet<Integer> days,
        NavigableSet<Integer> months,
        NavigableSet<Integer> weekdays,
        boolean eitherDay) {
    private static final Map<String, String> PRESETS = Map.of(
            "@hourly", "0 * * * *",
            "@daily", "0 0 * * *",
            "@midnight", "0 0 * * *",
            "@weekly", "0 0 * * 0",
            "@monthly", "0 0 1 * *",
            "@quarterly", "0 0 1 */3 *",
            "@yearly", "0 0 1 1 *",
            "@annually", "0 0 1 1 *");

    static CronLine parse(String text) {
        if (text.startsWith("@") && !PRESETS.containsKey(text)) {
            throw new IllegalArgumentException(
                    "unknown preset '" + text + "'; " + Suggestions.hint(text, new TreeSet<>(PRESETS.keySet())));
        }
        String[] fields = PRESETS.getOrDefault(text, text).split("\\s+", -1);
        if (fields.length != 5) {
            throw new IllegalArgumentException("a cron line has five fields (minute, hour, day of the month, month,"
                    + " day of the week), but '" + text + "' has " + fields.length);
        }
        CronLine line = new CronLine(
                CronField.MINUTE.parse(fields[0]),
                CronField.HOUR.parse(fields[1]),
                CronField.DAY.parse(fields[2]),
                CronField.MONTH.parse(fields[3]),
                CronField.WEEKDAY.parse(fields[4]),
                !fields[2].startsWith("*") && !fields[4].startsWith("*"));
        int firstDay = line.days.first();
        if (!line.eitherDay
                && line.months.stream().allMatch(month -> Month.of(month).maxLength() < firstDay)) {
            throw new IllegalArgumentException("'" + text + "' never fires: those months have no day " + firstDay);
        }
        return line;
    }

    boolean matches(LocalDate date) {
        boolean day = days.contains(date.getDayOfMonth());
        boolean weekday = weekdays.contains(date.getDayOfWeek().getValue());
        return months.contains(date.getMonthValue()) && (eitherDay ? day || weekday : day && weekday);
    }

    boolean everyHour() {
        return hours.size() == 24;
    }
}
