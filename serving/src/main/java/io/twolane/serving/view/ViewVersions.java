package io.twolane.serving.view;

import io.twolane.serving.measure.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** Creates the tables of a new version of a feed's views, and drops those that are no longer served. */
public final class ViewVersions {
    private static final String SERVED = "SELECT served_version FROM serving.feed WHERE name = ?";
    private static final String UNUSED = """
            SELECT v.id FROM serving.view_version v JOIN serving.feed f ON f.name = v.feed
            WHERE f.name = ? AND v.id NOT IN (f.version, f.served_version)""";

    private ViewVersions() {}

    public static void create(Handle handle, ViewTable table) {
        List<String> columns = new ArrayList<>(List.of("grain int NOT NULL", "time timestamptz NOT NULL"));
        for (int i = 0; i < table.dimensionTypes().size(); i++) {
            columns.add(ViewTable.dimension(i) + " "
                    + SqlTypes.of(table.dimensionTypes().get(i)));
        }
        table.partialColumns().forEach(column -> columns.add(column.name() + " " + column.type()));
        handle.execute("CREATE TABLE " + table.batch() + " (" + String.join(", ", columns) + ")");
        handle.execute("CREATE INDEX ON " + table.batch() + " (grain, time)");
        // Room on each page lets the live query's updates leave the indexes alone.
        handle.execute("CREATE TABLE " + table.realtime() + " (LIKE " + table.batch() + ", generation bigint NOT NULL,"
                + " key uuid NOT NULL, PRIMARY KEY (grain, time, key, generation)) WITH (fillfactor = 50)");
        if (!table.dimensionTypes().isEmpty()) {
            String byKey = " (" + table.indexed(0, ViewTable.dimension(0)) + ", grain, time)";
            handle.execute("CREATE INDEX ON " + table.batch() + byKey);
            handle.execute("CREATE INDEX ON " + table.realtime() + byKey);
        }
    }

    /** Points the feed's SQL views at the version that is served, and drops the versions that it replaced. */
    public static void settle(Handle handle, String feed) {
        long served = handle.select(SERVED, feed).mapTo(Long.class).one();
        for (long version : handle.select(UNUSED, feed).mapTo(Long.class).list()) {
            for (ViewTable table : ViewTable.ofVersion(handle, version)) {
                handle.execute("DROP TABLE " + table.batch() + ", " + table.realtime() + " CASCADE");
            }
            handle.execute("DELETE FROM serving.view_version WHERE id = ?", version);
        }
        SqlViews.create(handle, feed, ViewTable.ofVersion(handle, served));
    }
}
