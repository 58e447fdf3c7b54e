package io.twolane.serving.sql;

import com.fasterxml.jackson.databind.util.RawValue;
import java.util.List;

/**
 * What a query gave, as a worker writes it and the API passes it on.
 *
 * @param rows each an array of values, in the order of the columns
 * @param timezone that of functions such as {@code hour}; the times in the rows are in UTC
 */
public record SqlAnswer(
        List<String> columns,
        List<String> types,
        List<RawValue> rows,
        boolean truncated,
        double seconds,
        String timezone) {}
