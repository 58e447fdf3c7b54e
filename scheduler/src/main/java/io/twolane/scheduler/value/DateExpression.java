package io.twolane.scheduler.value;

import io.twolane.config.Suggestions;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A date or time worked out from another, as in {@code ds - 1mo | end_of_month : yyyyMMdd}. */
public final class DateExpression {
    /** The dates and times that every run has. */
    public static final List<String> BASES = List.of("ds", "logical_date", "data_interval_start", "data_interval_end");

    private static final Pattern WHOLE = Pattern.compile("\\s*(\\w+)([^:]*)(?::(.*))?");
    private static final Pattern STEP =
            Pattern.compile("\\G\\s*(?:([+-])\\s*(\\d{1,4})(y|mo|w|d|h|m|s)\\b|\\|\\s*(\\w+))");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "y", ChronoUnit.YEARS,
            "mo", ChronoUnit.MONTHS,
            "w", ChronoUnit.WEEKS,
            "d", ChronoUnit.DAYS,
            "h", ChronoUnit.HOURS,
            "m", ChronoUnit.MINUTES,
            "s", ChronoUnit.SECONDS);
    private static final List<String> WORDS = List.of(
            "date",
            "start_of_hour",
            "start_of_day",
            "start_of_week",
            "start_of_month",
            "start_of_quarter",
            "start_of_year",
            "end_of_week",
            "end_of_month",
            "end_of_quarter",
            "end_of_year");

    private final String base;
    private final List<UnaryOperator<DateValue>> steps;
    private final @Nullable Function<ZonedDateTime, Object> format;

    private DateExpression(
            String base, List<UnaryOperator<DateValue>> steps, @Nullable Function<ZonedDateTime, Object> format) {
        this.base = base;
        this.steps = steps;
        this.format = format;
    }

    /** Throws an {@link IllegalArgumentException} that says what is wrong with the text. */
    public static DateExpression parse(String text) {
        Matcher whole = WHOLE.matcher(text);
        if (!whole.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a date such as ds - 7d");
        }
        String pattern = whole.group(3);
        return new DateExpression(
                whole.group(1), steps(whole.group(2)), pattern == null ? null : DateFormats.parse(pattern.strip()));
    }

    /** The name of the value that it starts from. */
    public String base() {
        return base;
    }

    /** Throws an {@link IllegalArgumentException} if its steps do not suit a date or, if not {@code isDate}, a time. */
    public DateExpression check(boolean isDate) {
        apply(isDate ? LocalDate.EPOCH : Instant.EPOCH, ZoneOffset.UTC);
        return this;
    }

    /** Takes a LocalDate or an Instant. Gives one of those, or else the text or number that its format makes. */
    public Object apply(Object start, ZoneId zone) {
        DateValue value = DateValue.of(start, zone);
        for (UnaryOperator<DateValue> step : steps) {
            value = step.apply(value);
        }
        return format == null ? value.plain() : format.apply(value.at());
    }

    private static List<UnaryOperator<DateValue>> steps(String text) {
        List<UnaryOperator<DateValue>> steps = new ArrayList<>();
        Matcher step = STEP.matcher(text);
        int end = 0;
        while (step.find()) {
            steps.add(step.group(4) == null ? shift(step) : named(step.group(4)));
            end = step.end();
        }
        if (!text.substring(end).isBlank()) {
            throw new IllegalArgumentException("'" + text.substring(end).strip() + "' is not a step such as - 7d or"
                    + " | start_of_month; the units are y, mo, w, d, h, m and s, with at most four digits");
        }
        return steps;
    }

    private static UnaryOperator<DateValue> shift(Matcher step) {
        long amount = Long.parseLong(step.group(1) + step.group(2));
        ChronoUnit unit = Objects.requireNonNull(UNITS.get(step.group(3)));
        return value -> value.plus(amount, unit);
    }

    private static UnaryOperator<DateValue> named(String word) {
        if (!WORDS.contains(word)) {
            throw new IllegalArgumentException("unknown step '" + word + "'; " + Suggestions.hint(word, WORDS));
        }
        if (word.equals("date")) {
            return DateValue::date;
        }
        String period = word.substring(word.lastIndexOf('_') + 1);
        return word.startsWith("start") ? value -> value.startOf(period) : value -> value.endOf(period);
    }
}
