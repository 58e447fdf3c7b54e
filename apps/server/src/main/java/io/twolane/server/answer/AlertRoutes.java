package io.twolane.server.answer;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Suggestions;
import io.twolane.feed.Alert;
import io.twolane.feed.Feed;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.alert.Alerts;
import io.twolane.serving.alert.StoredMatch;
import io.twolane.serving.report.JsonRows;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The routes of a feed's alerts: those of their matches here, and with them those of incidents and mutes. */
public final class AlertRoutes {
    private static final int USUAL_ROWS = 100;
    private static final int MAX_ROWS = 10_000;

    /** @param values the columns of the row that matched, which stand beside the other fields */
    record Match(
            long id,
            String feed,
            String alert,
            Instant time,
            @Nullable String key,
            boolean open,
            Instant raisedAt,
            @JsonAnyGetter Map<String, JsonNode> values) {
        static Match of(StoredMatch stored) {
            Map<String, JsonNode> values = new LinkedHashMap<>();
            JsonRows.parse(stored.match().data()).forEachEntry(values::put);
            String key = stored.match().key();
            return new Match(
                    stored.id(),
                    stored.feed(),
                    stored.alert(),
                    stored.match().time(),
                    key.isEmpty() ? null : key,
                    stored.open(),
                    stored.raisedAt(),
                    values);
        }
    }

    record Page(List<Match> rows, @Nullable String next) {}

    private final FeedResolver feeds;
    private final Alerts alerts;

    public AlertRoutes(FeedResolver feeds, Alerts alerts) {
        this.feeds = feeds;
        this.alerts = alerts;
    }

    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/alerts", Role.VIEWER, "List the matches of a feed's alerts, newest first.")
                .query("alert", Parameter.Type.STRING, "Only those of this alert. May be repeated.")
                .query("key", Parameter.Type.STRING, "Only those of this key.")
                .query("open", Parameter.Type.BOOLEAN, "Only those that still hold, or only the others.")
                .query("from", Parameter.Type.TIME, "Inclusive; in the feed's zone unless it has an offset.")
                .query("to", Parameter.Type.TIME, "Exclusive.")
                .paged()
                .json(Page.class, this::page);
        routes.get(
                        "/api/feeds/{feed}/alerts/summary",
                        Role.VIEWER,
                        "Count each alert's matches, open keys, open incidents and notices.")
                .rows(Alerts.Summary.class, request -> {
                    Feed feed = feeds.of(request);
                    return feed.alerts().stream()
                            .map(alert -> alerts.summary(feed.name(), alert))
                            .toList();
                });
        new IncidentRoutes(feeds, alerts.incidents()).register(routes);
        new MuteRoutes(feeds, alerts.mutes()).register(routes);
    }

    private Page page(Request request) {
        Feed feed = feeds.of(request);
        Parameters query = request.query();
        query.allowOnly(List.of("alert", "key", "open", "from", "to", "limit", "offset"));
        Alerts.Selection selection = new Alerts.Selection(
                names(feed, query.all("alert")),
                query.text("key"),
                query.flag("open"),
                query.time("from", feed.timezone()),
                query.time("to", feed.timezone()));
        int limit = query.integer("limit", 1, MAX_ROWS).orElse(USUAL_ROWS);
        List<StoredMatch> matches = alerts.page(feed.name(), selection, limit + 1, request.offset());
        return new Page(
                matches.stream().limit(limit).map(Match::of).toList(),
                matches.size() > limit ? request.nextPage(limit) : null);
    }

    static List<String> names(Feed feed, List<String> asked) {
        List<String> known = feed.alerts().stream().map(Alert::name).toList();
        for (String name : asked) {
            if (!known.contains(name)) {
                throw ApiException.invalid(
                        "there is no alert '" + name + "'; " + Suggestions.hint(name, known), "query", "alert");
            }
        }
        return asked.isEmpty() ? known : known.stream().filter(asked::contains).toList();
    }
}
