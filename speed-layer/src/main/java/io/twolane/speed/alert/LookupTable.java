package io.twolane.speed.alert;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.feed.ColumnType;
import io.twolane.feed.Lookup;
import io.twolane.lake.alert.AlertRule;
import io.twolane.lake.program.SparkValues;
import io.twolane.serving.report.JsonRows;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.jspecify.annotations.Nullable;

/**
 * The columns that an alert takes from a report, by key. Of two rows with one key, the first counts.
 *
 * @param nulls what a key gets that the report does not have
 */
public record LookupTable(Map<@Nullable Object, InternalRow> rows, InternalRow nulls) implements Serializable {
    static LookupTable of(AlertRule rule, Lookup lookup, ZoneId zone, Stream<String> report) {
        Map<@Nullable Object, InternalRow> rows = new HashMap<>();
        report.map(JsonRows::parse).forEach(row -> {
            List<@Nullable Object> key = new ArrayList<>();
            for (int i = 0; i < lookup.by().size(); i++) {
                key.add(value(
                        row.path(lookup.by().get(i).name()),
                        rule.lookupKey().parts().get(i).type(),
                        zone));
            }
            Object[] values = lookup.columns().stream()
                    .map(column -> value(row.path(column.name()), column.type(), zone))
                    .toArray();
            // As in a join, a null key finds nothing.
            if (!key.contains(null)) {
                rows.putIfAbsent(rule.lookupKey().of(key), new GenericInternalRow(values));
            }
        });
        return new LookupTable(rows, new GenericInternalRow(lookup.columns().size()));
    }

    InternalRow find(@Nullable Object key) {
        return rows.getOrDefault(key, nulls);
    }

    /** Null for a value that is not of the type. */
    private static @Nullable Object value(JsonNode value, ColumnType type, ZoneId zone) {
        if (!value.isValueNode() || value.isNull()) {
            return null;
        }
        String text = value.asText();
        try {
            return SparkValues.toSpark(
                    switch (type) {
                        case STRING -> text;
                        case LONG -> Long.valueOf(new BigDecimal(text).longValueExact());
                        case DOUBLE -> Double.valueOf(text);
                        case DECIMAL -> new BigDecimal(text).setScale(ColumnType.DECIMAL_SCALE, RoundingMode.HALF_UP);
                        case BOOLEAN -> value.isBoolean() ? Boolean.valueOf(text) : null;
                        case TIMESTAMP ->
                            text.contains("T")
                                    ? Instant.parse(text)
                                    : LocalDate.parse(text).atStartOfDay(zone).toInstant();
                    });
        } catch (NumberFormatException | ArithmeticException | DateTimeException e) {
            return null;
        }
    }
}
