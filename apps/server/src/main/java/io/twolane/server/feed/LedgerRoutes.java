package io.twolane.server.feed;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.ledger.Conflict;
import io.twolane.serving.ledger.Ledger;
import io.twolane.serving.ledger.Reject;
import io.twolane.serving.ledger.Rejects;
import io.twolane.serving.retention.ClosedDays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What became of every record. */
public final class LedgerRoutes {
    private static final int USUAL_REJECTS = 100;
    private static final int MAX_REJECTS = 10_000;

    record Page(List<Reject> rows, @Nullable String next) {}

    record Account(
            @JsonUnwrapped Ledger ledger, long excluded, List<Conflict> conflictExamples, ClosedDays.Purged purged) {}

    private final FeedResolver feeds;
    private final ServingStores serving;
    private final FeedMonitor monitor;

    public LedgerRoutes(FeedResolver feeds, ServingStores serving, FeedMonitor monitor) {
        this.feeds = feeds;
        this.serving = serving;
        this.monitor = monitor;
    }

    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/ledger", Role.VIEWER, "Account for every message and row.")
                .json(Account.class, request -> account(feeds.of(request)));
        routes.get("/api/feeds/{feed}/rejects", Role.VIEWER, "List rejected records, newest first.")
                .query("kind", Parameter.Type.STRING, "Only those of one kind of reason.")
                .paged()
                .json(Page.class, this::rejects);
        routes.get("/api/feeds/{feed}/rejects/reasons", Role.VIEWER, "Count rejected records by kind of reason.")
                .rows(
                        Rejects.Group.class,
                        request -> serving.rejects().groups(feeds.of(request).name()));
        routes.post("/api/feeds/{feed}/rejects/replay", Role.OPERATOR, "Start a batch run that reads rejects again.")
                .audit("rejects.replay")
                .status(202)
                .json(
                        FeedResolver.Run.class,
                        request -> feeds.runBatch(
                                request,
                                feeds.of(request),
                                Json.MAPPER.createObjectNode().put("replay", true)));
    }

    private Account account(Feed feed) {
        return new Account(
                serving.ledgers().of(feed.name(), state -> monitor.pending(feed, state)),
                serving.exclusions().excludedRows(feed.name()),
                serving.conflicts().examples(feed.name()),
                serving.closedDays().purged(feed.name()));
    }

    private Page rejects(Request request) {
        Feed feed = feeds.of(request);
        request.query().allowOnly(List.of("kind", "limit", "offset"));
        int limit = request.query().integer("limit", 1, MAX_REJECTS).orElse(USUAL_REJECTS);
        List<Reject> rows =
                serving.rejects().page(feed.name(), request.query("kind").orElse(null), limit + 1, request.offset());
        return rows.size() > limit ? new Page(rows.subList(0, limit), request.nextPage(limit)) : new Page(rows, null);
    }
}
