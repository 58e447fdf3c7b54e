package io.twolane.serving.exclusion;

import io.twolane.feed.ColumnType;
import io.twolane.serving.view.Days;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * A key and a period whose rows are bad, and so do not count.
 *
 * @param key values by column, as {@link #text} writes them. It may name only some of a key's columns, and with none it
 *     stands for every key.
 * @param to the first moment after the period
 */
public record Exclusion(long id, Map<String, String> key, Instant from, Instant to, String reason)
        implements Serializable {
    /** The form in which a key's values are stored and compared. Equal numbers have the same, whatever their types. */
    public static String text(Object value) {
        return ColumnType.text(value);
    }

    /** Whether the period has any moment from {@code start} up to {@code end}. */
    public boolean overlaps(Instant start, Instant end) {
        return from.isBefore(end) && start.isBefore(to);
    }

    /** Those of the days that hold a moment of any of the periods. */
    public static Days daysAmong(Days days, List<Exclusion> exclusions, ZoneId zone) {
        NavigableSet<Integer> all = new TreeSet<>(days.numbers());
        Set<Integer> covered = new HashSet<>();
        for (Exclusion exclusion : exclusions) {
            covered.addAll(all.subSet(day(exclusion.from, zone), true, day(exclusion.to.minusNanos(1), zone), true));
        }
        return Days.of(covered);
    }

    private static int day(Instant time, ZoneId zone) {
        return (int) LocalDate.ofInstant(time, zone).toEpochDay();
    }
}
