package io.twolane.feed.dashboard;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One part of a dashboard.
 *
 * @param name of the view, report or alert that it shows; empty for a map of every alert
 * @param figures empty for an alert, and for a table of all a report's columns
 * @param by the dimension or column whose values it compares
 */
public record Panel(
        Type type,
        String title,
        Width width,
        Source source,
        String name,
        List<Figure> figures,
        @Nullable String by,
        Options options)
        implements Serializable {
    /** How it is drawn. */
    public enum Type {
        NUMBER,
        GAUGE,
        LINE,
        BAR,
        SHARE,
        HEATMAP,
        TABLE,
        MAP
    }

    /** How much of a row it takes on a wide screen. */
    public enum Width {
        QUARTER,
        THIRD,
        HALF,
        FULL
    }

    /** Where its rows come from. */
    public enum Source {
        VIEW,
        REPORT,
        ALERT
    }

    /** Which keys come first. */
    public enum Order {
        HIGHEST,
        LOWEST
    }

    /**
     * A measure of a view, or a column of a report.
     *
     * @param addsUp whether it grows while its window is open, so that an unfinished window reads too low
     */
    public record Figure(String name, @Nullable String unit, boolean addsUp) implements Serializable {}

    /**
     * The settings that only some types take.
     *
     * @param range its own length of time, which ends at the present, or for a chart over time where the page's does
     * @param top how many keys it shows
     * @param usual over how many earlier weeks the usual is the mean; 0 for no comparison
     */
    public record Options(
            @Nullable Duration range,
            @Nullable String grain,
            @Nullable Double min,
            @Nullable Double max,
            int top,
            Order order,
            int usual)
            implements Serializable {
        static final Options DEFAULT = new Options(null, null, null, null, 8, Order.HIGHEST, 0);
    }
}
