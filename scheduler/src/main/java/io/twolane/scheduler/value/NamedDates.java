package io.twolane.scheduler.value;

import io.twolane.config.Suggestions;
import io.twolane.config.Times;
import io.twolane.config.YamlNode;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A DAG's {@code dates}, each of which its tasks get as {@code date_<name>}. */
public final class NamedDates {
    private static final String PREFIX = "date_";

    private record Named(String name, DateExpression expression, boolean fromDate) {}

    private final List<Named> dates;

    private NamedDates(List<Named> dates) {
        this.dates = dates;
    }

    /** Each may start from one of the run's own, or from a param whose type is a date or a time. */
    public static NamedDates parse(YamlNode node, ParamTypes params) {
        Map<String, Boolean> isDate = new LinkedHashMap<>();
        DateExpression.BASES.forEach(base -> isDate.put(base, base.equals("ds")));
        params.all().stream()
                .filter(type -> type.kind() == ParamKind.DATE || type.kind() == ParamKind.DATETIME)
                .forEach(type -> isDate.put(ValueNames.of("param_", type.name()), type.kind() == ParamKind.DATE));
        ValueNames.checkDistinct(PREFIX, node.entries());
        return new NamedDates(node.entries().values().stream()
                .map(date -> date.as(text -> named(date.key(), DateExpression.parse(text), isDate)))
                .toList());
    }

    /** Adds them to the run's other values. One that starts from a null param is null. */
    public void addTo(Map<String, @Nullable Object> values, ZoneId zone) {
        for (Named date : dates) {
            Object start = values.get(date.expression.base());
            if (start instanceof String text) {
                start = date.fromDate ? LocalDate.parse(text) : Times.parse(text, zone);
            }
            values.put(date.name, start == null ? null : date.expression.apply(start, zone));
        }
    }

    private static Named named(String key, DateExpression expression, Map<String, Boolean> isDate) {
        Boolean fromDate = isDate.get(expression.base());
        if (fromDate == null) {
            throw new IllegalArgumentException("'" + expression.base() + "' is no date of a run, and no param with the"
                    + " type date or datetime; " + Suggestions.hint(expression.base(), isDate.keySet()));
        }
        return new Named(ValueNames.of(PREFIX, key), expression.check(fromDate), fromDate);
    }
}
