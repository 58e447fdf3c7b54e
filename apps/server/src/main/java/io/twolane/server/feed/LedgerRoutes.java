package io.twolane.server.feed;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.feed.Feed;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.ledger.Conflict;
import io.twolane.serving.ledger.Ledger;
import io.twolane.serving.retention.ClosedDays;
import java.util.List;

/** What became of every record. */
public final class LedgerRoutes {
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
    }

    private Account account(Feed feed) {
        return new Account(
                serving.ledgers().of(feed.name(), state -> monitor.pending(feed, state)),
                serving.exclusions().excludedRows(feed.name()),
                serving.conflicts().examples(feed.name()),
                serving.closedDays().purged(feed.name()));
    }
}
