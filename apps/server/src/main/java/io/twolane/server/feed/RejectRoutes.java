package io.twolane.server.feed;

import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.CsvAnswer;
import io.twolane.server.http.CsvTimes;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.ledger.Dismissals;
import io.twolane.serving.ledger.Reject;
import io.twolane.serving.ledger.Rejects;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A feed's rejected records: listed, downloaded, dismissed and replayed. */
public final class RejectRoutes {
    private static final int USUAL_REJECTS = 100;
    private static final int MAX_REJECTS = 10_000;
    private static final String DISMISSED = "true for the dismissed ones, in place of the others.";
    private static final List<String> HEADER = List.of(
            "received_at", "reason", "file", "line", "topic", "partition", "offset", "record", "raw", "raw_base64");

    record RejectPage(List<Reject> rows, @Nullable String next) {}

    record Dismissal(
            @Nullable Boolean dismissed,
            @Nullable String kind,
            @Nullable Long lastId) {}

    record Marked(long changed) {}

    private final FeedResolver feeds;
    private final Rejects rejects;
    private final Dismissals dismissals;

    public RejectRoutes(FeedResolver feeds, ServingStores serving) {
        this.feeds = feeds;
        this.rejects = serving.rejects();
        this.dismissals = new Dismissals(serving.database().jdbi());
    }

    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/rejects", Role.VIEWER, "List rejected records, newest first.")
                .query("kind", Parameter.Type.STRING, "Only those of one kind of reason.")
                .query("dismissed", Parameter.Type.BOOLEAN, DISMISSED)
                .query("format", Parameter.Type.STRING, "json (the default), or csv for all of them, with no pages.")
                .query(CsvTimes.PARAMETER, Parameter.Type.STRING, CsvTimes.DESCRIPTION)
                .paged()
                .jsonOrCsv(RejectPage.class, (request, json) -> {
                    if (CsvAnswer.isAskedFor(request)) {
                        download(request);
                    } else {
                        json.send(page(request));
                    }
                });
        routes.patch("/api/feeds/{feed}/rejects", Role.OPERATOR, "Dismiss rejected records, or restore them.")
                .field("dismissed", Parameter.Type.BOOLEAN, "true to dismiss them, false to restore them.")
                .field("kind", Parameter.Type.STRING, "Only those of one kind of reason.")
                .field("last_id", Parameter.Type.INTEGER, "Only those up to this id, which leaves later ones alone.")
                .audit("rejects.dismiss")
                .json(Marked.class, this::mark);
        routes.get("/api/feeds/{feed}/rejects/reasons", Role.VIEWER, "Count rejected records by kind of reason.")
                .query("dismissed", Parameter.Type.BOOLEAN, DISMISSED)
                .rows(
                        Rejects.Group.class,
                        request -> rejects.groups(feeds.of(request).name(), asksForDismissed(request)));
        routes.get("/api/feeds/{feed}/rejects/summary", Role.VIEWER, "Count the open and the dismissed rejects.")
                .json(
                        Dismissals.Counts.class,
                        request -> dismissals.counts(feeds.of(request).name()));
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

    private RejectPage page(Request request) {
        Feed feed = feeds.of(request);
        request.query().allowOnly(List.of("kind", "dismissed", "format", "limit", "offset"));
        int limit = request.query().integer("limit", 1, MAX_REJECTS).orElse(USUAL_REJECTS);
        List<Reject> rows = rejects.page(choice(request, feed), limit + 1, request.offset());
        return rows.size() > limit
                ? new RejectPage(rows.subList(0, limit), request.nextPage(limit))
                : new RejectPage(rows, null);
    }

    private void download(Request request) throws IOException {
        Feed feed = feeds.of(request);
        request.query().allowOnly(List.of("kind", "dismissed", "format", CsvTimes.PARAMETER));
        Rejects.Choice choice = choice(request, feed);
        String name = feed.name() + (choice.dismissed() ? "-dismissed" : "") + "-rejects";
        CsvAnswer csv = new CsvAnswer(request, name, CsvTimes.of(request, true, feed::timezone));
        csv.row(HEADER);
        rejects.scan(
                choice,
                reject -> csv.row(Arrays.<@Nullable Object>asList(
                        reject.receivedAt(),
                        reject.reason(),
                        reject.file(),
                        reject.line(),
                        reject.topic(),
                        reject.partition(),
                        reject.offset(),
                        reject.record(),
                        reject.raw(),
                        reject.rawBase64())));
        csv.finish();
    }

    private Marked mark(Request request) {
        Feed feed = feeds.of(request);
        Dismissal asked = request.body(Dismissal.class);
        Boolean dismissed = asked.dismissed();
        if (dismissed == null) {
            throw ApiException.invalid("'dismissed' must be true or false", "body", "dismissed");
        }
        long lastId = Objects.requireNonNullElse(asked.lastId(), Long.MAX_VALUE);
        long changed = dismissals.mark(feed.name(), asked.kind(), lastId, dismissed);
        request.audit("dismissed", dismissed);
        request.audit("records", changed);
        if (asked.kind() != null) {
            request.audit("kind", asked.kind());
        }
        return new Marked(changed);
    }

    private static Rejects.Choice choice(Request request, Feed feed) {
        return new Rejects.Choice(feed.name(), request.query("kind").orElse(null), asksForDismissed(request));
    }

    private static boolean asksForDismissed(Request request) {
        return request.query().flag("dismissed").orElse(false);
    }
}
