package io.twolane.server.console;

import io.twolane.feed.Alert;
import io.twolane.feed.Feed;
import io.twolane.feed.WorstValue;
import io.twolane.feed.dashboard.Panel;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.query.TimeSpan;
import io.twolane.serving.query.ViewQueries;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a feed's dashboard shows, and where in time its data lies. The figures come from the ordinary routes. */
final class DashboardRoutes {
    record Shown(
            String type,
            String title,
            String width,
            String source,
            String name,
            List<Panel.Figure> figures,
            @Nullable String by,
            @Nullable Long rangeSeconds,
            @Nullable String grain,
            @Nullable Double min,
            @Nullable Double max,
            int top,
            String order,
            int usual) {}

    /**
     * What ties an alert's incidents to a panel.
     *
     * @param worst the expression whose worst value they keep
     */
    record Watch(List<String> key, @Nullable String worst) {
        static Watch of(Alert alert) {
            WorstValue worst = alert.incidents().worst();
            return new Watch(alert.key(), worst == null ? null : worst.sql());
        }
    }

    /**
     * A dashboard.
     *
     * @param spans by view, for those that have rows
     * @param watches by alert
     */
    record Answer(
            @Nullable Long rangeSeconds, List<Shown> panels, Map<String, TimeSpan> spans, Map<String, Watch> watches) {}

    private final FeedResolver feeds;
    private final ViewQueries views;

    DashboardRoutes(FeedResolver feeds, ViewQueries views) {
        this.feeds = feeds;
        this.views = views;
    }

    void register(Routes routes) {
        routes.get("/api/console/feeds/{feed}", Role.VIEWER, "Give a feed's panels, and the time that its views span.")
                .json(Answer.class, this::answer);
    }

    private Answer answer(Request request) {
        Feed feed = feeds.of(request);
        return new Answer(
                seconds(feed.dashboard().range()),
                feed.dashboard().panels().stream().map(DashboardRoutes::shown).toList(),
                views.spans(feed.name()),
                feed.alerts().stream().collect(Collectors.toMap(Alert::name, Watch::of)));
    }

    private static Shown shown(Panel panel) {
        Panel.Options options = panel.options();
        return new Shown(
                word(panel.type()),
                panel.title(),
                word(panel.width()),
                word(panel.source()),
                panel.name(),
                panel.figures(),
                panel.by(),
                seconds(options.range()),
                options.grain(),
                options.min(),
                options.max(),
                options.top(),
                word(options.order()),
                options.usual());
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static @Nullable Long seconds(@Nullable Duration duration) {
        return duration == null ? null : duration.toSeconds();
    }
}
