package io.twolane.feed;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table that SQL over the lake can name.
 *
 * @param part the name of the view, alert or report that it shows
 */
public record SqlTable(
        String name,
        Feed feed,
        Kind kind,
        String part,
        @Nullable Grain grain) {
    public enum Kind {
        RAW,
        VIEW,
        ALERT,
        REPORT,
        REJECTS
    }

    public static List<SqlTable> of(Feed feed) {
        List<SqlTable> tables = new ArrayList<>(List.of(named(feed, Kind.RAW, "raw")));
        for (View view : feed.views()) {
            String name = feed.name() + "_" + view.name();
            tables.add(new SqlTable(name, feed, Kind.VIEW, view.name(), fullest(view)));
            for (Grain grain : view.grains()) {
                tables.add(new SqlTable(name + "_" + grain.name(), feed, Kind.VIEW, view.name(), grain));
            }
        }
        feed.alerts().forEach(alert -> tables.add(named(feed, Kind.ALERT, alert.name())));
        feed.reports().forEach(report -> tables.add(named(feed, Kind.REPORT, report.name())));
        tables.add(named(feed, Kind.REJECTS, "rejects"));
        return tables;
    }

    private static SqlTable named(Feed feed, Kind kind, String part) {
        return new SqlTable(feed.name() + "_" + part, feed, kind, part, null);
    }

    /** The finest of the grains that are kept longest. */
    private static Grain fullest(View view) {
        Duration forever = ChronoUnit.FOREVER.getDuration();
        return view.grains().stream()
                .max(Comparator.comparing((Grain grain) -> Objects.requireNonNullElse(grain.keep(), forever))
                        .thenComparingInt(grain -> -grain.seconds()))
                .orElseThrow();
    }
}
