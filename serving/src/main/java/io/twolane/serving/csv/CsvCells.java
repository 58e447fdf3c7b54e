package io.twolane.serving.csv;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes values as CSV cells in which no text can run as a spreadsheet's formula. */
public final class CsvCells {
    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|\\s*[=+@-]");
    private static final Pattern NUMBER = Pattern.compile("[+-]?\\d+(\\.\\d+)?");

    /** Some spreadsheets split on semicolons or tabs, and would find a formula after one. */
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

    private static final DateTimeFormatter WITH_OFFSET = new DateTimeFormatterBuilder()
            .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .appendOffset("+HH:MM:ss", "+00:00")
            .toFormatter(Locale.ROOT);

    private CsvCells() {}

    /** With its line end. */
    public static String line(List<? extends @Nullable Object> values) {
        StringJoiner line = new StringJoiner(",", "", "\r\n");
        values.forEach(value -> line.add(of(value)));
        return line.toString();
    }

    /** As the zone's clock read, with its offset. */
    public static String localTime(Instant time, ZoneId zone) {
        return WITH_OFFSET.format(time.atZone(zone));
    }

    public static String of(@Nullable Object value) {
        if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        }
        if (!(value instanceof String text)) {
            return value == null ? "" : value.toString();
        }
        boolean formula =
                FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches();
        String safe = formula ? "'" + text : text;
        return safe.isEmpty() || NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
