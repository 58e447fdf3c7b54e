package io.twolane.serving.view;

import io.twolane.database.Json;
import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.feed.View;
import io.twolane.serving.declaration.FeedTypes;
import io.twolane.serving.measure.Aggregate;
import io.twolane.serving.measure.PartialColumn;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;

/**
 * Where one version of one view is stored. A row is a grain (in seconds), a window's start, the dimensions and the
 * measures' partials. A window may have any number of rows in either layer, since every query merges them. Columns
 * are numbered, so no user's name is ever part of these statements.
 */
public record ViewTable(String id, ZoneId zone, View view, List<ColumnType> dimensionTypes, List<Aggregate> aggregates)
        implements Serializable {
    private static final String VERSION = "SELECT feed, source, types FROM serving.view_version WHERE id = ?";

    /** PostgreSQL cannot index long text, so the index holds this many characters of it. */
    private static final int INDEXED_CHARS = 64;

    public static List<ViewTable> ofVersion(Handle handle, long version) {
        return handle.select(VERSION, version)
                .map((row, context) -> of(
                        version,
                        Feed.parse(row.getString("feed"), row.getString("source")),
                        Json.read(row.getString("types"), FeedTypes.class)))
                .findOne()
                .orElse(List.of());
    }

    public static List<ViewTable> of(long version, Feed feed, FeedTypes types) {
        List<ViewTable> tables = new ArrayList<>();
        for (View view : feed.views()) {
            FeedTypes.ViewTypes found = Objects.requireNonNull(types.views().get(view.name()));
            List<Aggregate> aggregates = IntStream.range(0, view.measures().size())
                    .mapToObj(i -> Aggregate.of(
                            view.measures().get(i).kind(), found.measures().get(i), "m" + i))
                    .toList();
            String id = "v" + version + "_" + view.name();
            tables.add(new ViewTable(id, feed.timezone(), view, found.dimensions(), aggregates));
        }
        return List.copyOf(tables);
    }

    public String batch() {
        return "view_data." + id + "_batch";
    }

    public String realtime() {
        return "view_data." + id + "_realtime";
    }

    public static String dimension(int index) {
        return "d" + index;
    }

    /** The part of a dimension's value that its index holds. */
    public String indexed(int dimension, String value) {
        return dimensionTypes.get(dimension) == ColumnType.STRING
                ? "left(" + value + ", " + INDEXED_CHARS + ")"
                : value;
    }

    /** The columns that tell one window from another. */
    public List<String> keyColumns() {
        List<String> columns = new ArrayList<>(List.of("grain", "time"));
        IntStream.range(0, dimensionTypes.size()).forEach(i -> columns.add(dimension(i)));
        return columns;
    }

    public List<PartialColumn> partialColumns() {
        return aggregates.stream()
                .flatMap(aggregate -> aggregate.columns().stream())
                .toList();
    }

    /** All the columns that both layers have, in the order that rows are written. */
    public String columns() {
        List<String> columns = keyColumns();
        partialColumns().forEach(column -> columns.add(column.name()));
        return String.join(", ", columns);
    }
}
