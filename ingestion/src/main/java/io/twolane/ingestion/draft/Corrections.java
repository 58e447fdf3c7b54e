package io.twolane.ingestion.draft;

import io.twolane.feed.ColumnType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a user changed after seeing a draft. Columns go by their drafted names.
 *
 * @param types for columns other than the time
 * @param noIdentity whether every row is to count, even if an identity could be found
 * @param by the view's dimensions; null to have them found
 * @param measures the kinds of measure by column, each one of {@link #KINDS}; null to have them found
 */
public record Corrections(
        Map<String, ColumnType> types,
        boolean noIdentity,
        @Nullable List<String> by,
        @Nullable Map<String, List<String>> measures) {
    public static final Corrections NONE = new Corrections(Map.of(), false, null, null);

    /** The kinds of measure that take one column and nothing else. */
    public static final List<String> KINDS = List.of("sum", "avg", "min", "max", "last");
}
