package io.twolane.server.site;

import io.twolane.feed.CalendarGrain;
import io.twolane.feed.Feed;
import io.twolane.feed.Grain;
import io.twolane.feed.Windowing;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.quality.QualityQueries;
import io.twolane.serving.quality.ReadingCount;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The grid of the console's health page: some keys' expected and received readings, window by window. */
public final class CompletenessRoutes {
    private static final int MAX_KEYS = 100;
    private static final int MAX_WINDOWS = 1_000;
    private static final Map<String, Windowing> GRAINS = Map.of(
            "1h",
            new Grain("1h", 3_600, null),
            "1d",
            Grain.ONE_DAY,
            "7d",
            new Grain("7d", 7 * 86_400, null),
            "1mo",
            CalendarGrain.MONTH);

    record KeyWindows(String key, List<Long> expected, List<Long> received) {}

    /** @param edges where each window starts, and then where the last ends. The range cuts the first and the last. */
    record CompletenessGrid(List<Instant> edges, List<KeyWindows> rows) {}

    private final FeedResolver feeds;
    private final QualityQueries quality;

    public CompletenessRoutes(FeedResolver feeds, QualityQueries quality) {
        this.feeds = feeds;
        this.quality = quality;
    }

    public void register(Routes routes) {
        routes.get("/api/console/feeds/{feed}/completeness", Role.VIEWER, "Count some keys' readings in each window.")
                .query("from", Parameter.Type.TIME, "Inclusive; in the feed's zone unless it has an offset.")
                .query("to", Parameter.Type.TIME, "Exclusive.")
                .query("grain", Parameter.Type.STRING, "1h, 1d (the default), 7d or 1mo.")
                .query("key", Parameter.Type.STRING, "A key as the quality route writes it. May be repeated.")
                .json(CompletenessGrid.class, this::grid);
    }

    private CompletenessGrid grid(Request request) {
        request.query().allowOnly(List.of("from", "to", "grain", "key"));
        Feed feed = feeds.of(request);
        QualityRoutes.requireEvery(feed);
        Set<String> keys = Set.copyOf(request.queries("key"));
        if (keys.size() > MAX_KEYS) {
            throw ApiException.invalid("ask for up to " + MAX_KEYS + " keys at a time", "query", "key");
        }
        List<Instant> edges = edges(request.query(), feed);
        List<KeyWindows> rows = new ArrayList<>();
        quality.bySpan(feed, keys, edges, Instant.now())
                .orElseThrow(() -> QualityRoutes.notBuilt(feed))
                .forEach((key, counts) -> rows.add(new KeyWindows(
                        key,
                        counts.stream().map(ReadingCount::expected).toList(),
                        counts.stream().map(ReadingCount::received).toList())));
        return new CompletenessGrid(edges, rows);
    }

    private static List<Instant> edges(Parameters query, Feed feed) {
        Windowing grain = GRAINS.get(query.text("grain").orElse("1d"));
        if (grain == null) {
            throw ApiException.invalid("'grain' must be 1h, 1d, 7d or 1mo", "query", "grain");
        }
        Instant from = query.time("from", feed.timezone()).orElse(null);
        Instant to = query.time("to", feed.timezone()).orElse(null);
        if (from == null || to == null || !from.isBefore(to)) {
            throw ApiException.invalid("give 'from', and a 'to' that is after it", "query", "from");
        }
        List<Instant> edges = new ArrayList<>();
        for (Instant edge = from; edge.isBefore(to); edge = grain.end(edge, feed.timezone())) {
            if (edges.size() == MAX_WINDOWS) {
                throw ApiException.invalid(
                        "the range has more than " + MAX_WINDOWS + " windows; shorten it", "query", "from");
            }
            edges.add(edge);
        }
        edges.add(to);
        return edges;
    }
}
