package io.twolane.server.site;

import io.twolane.config.Durations;
import io.twolane.feed.Feed;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.CsvAnswer;
import io.twolane.server.http.CsvTimes;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.quality.KeyQuality;
import io.twolane.serving.quality.QualityQueries;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** How well each key of a feed reports. */
public final class QualityRoutes {
    private static final List<String> COLUMNS =
            List.of("key", "expected", "received", "completeness", "longest_gap_seconds", "state", "last_heard");

    record Answer(List<KeyQuality> rows, String every) {}

    private final FeedResolver feeds;
    private final QualityQueries quality;

    public QualityRoutes(FeedResolver feeds, QualityQueries quality) {
        this.feeds = feeds;
        this.quality = quality;
    }

    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/quality", Role.VIEWER, "Give each key's expected and received readings.")
                .query("from", Parameter.Type.TIME, "Inclusive; in the feed's zone unless it has an offset.")
                .query("to", Parameter.Type.TIME, "Exclusive. Default: now.")
                .query("state", Parameter.Type.STRING, "Only keys that are good, intermittent, constant or silent.")
                .query("format", Parameter.Type.STRING, "json (the default) or csv.")
                .query(CsvTimes.PARAMETER, Parameter.Type.STRING, CsvTimes.DESCRIPTION)
                .jsonOrCsv(Answer.class, this::answer);
    }

    private void answer(Request request, JsonReply<Answer> json) throws IOException {
        request.query().allowOnly(List.of("from", "to", "state", "format", CsvTimes.PARAMETER));
        Feed feed = feeds.of(request);
        Duration every = requireEvery(feed);
        boolean asCsv = CsvAnswer.isAskedFor(request);
        CsvTimes times = CsvTimes.of(request, asCsv, feed::timezone);
        List<KeyQuality> rows = rows(request, feed);
        if (!asCsv) {
            json.send(new Answer(rows, Durations.format(every)));
            return;
        }
        CsvAnswer csv = new CsvAnswer(request, feed.name() + "_quality", times);
        csv.row(COLUMNS);
        rows.forEach(row -> csv.row(Arrays.asList(
                row.key(),
                row.expected(),
                row.received(),
                row.completeness(),
                row.longestGapSeconds(),
                row.state().toString(),
                row.lastHeard())));
        csv.finish();
    }

    static Duration requireEvery(Feed feed) {
        Duration every = feed.every();
        if (every == null) {
            throw ApiException.notFound("the feed '" + feed.name()
                    + "' does not say how often its keys report; declare that as in every: 15m");
        }
        return every;
    }

    static ApiException notBuilt(Feed feed) {
        return ApiException.conflict(
                "'every' is new; quality is served once a run of " + feed.name() + "_batch has ended");
    }

    private List<KeyQuality> rows(Request request, Feed feed) {
        Instant from = request.query().time("from", feed.timezone()).orElse(null);
        Instant to = request.query().time("to", feed.timezone()).orElse(null);
        if (from != null && to != null && from.isAfter(to)) {
            throw ApiException.invalid("'from' is after 'to'", "query", "from");
        }
        KeyQuality.State state =
                request.query().choice("state", KeyQuality.State.class).orElse(null);
        return quality.of(feed, from, to, Instant.now()).orElseThrow(() -> notBuilt(feed)).stream()
                .filter(row -> state == null || row.state() == state)
                .toList();
    }
}
