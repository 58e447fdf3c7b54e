package io.twolane.server.feed;

import io.twolane.server.http.ApiException;
import io.twolane.server.http.CsvTimes;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.query.QueryException;
import io.twolane.serving.query.ViewAnswer;
import io.twolane.serving.query.ViewQueries;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Queries of views. */
public final class ViewRoutes {
    private static final int MAX_ROWS = 100_000;

    /** A download holds a database connection for as long as its reader takes. */
    private static final int MAX_DOWNLOADS = 4;

    private enum Format {
        JSON,
        CSV
    }

    private final FeedResolver feeds;
    private final ViewQueries views;
    private final Semaphore downloads = new Semaphore(MAX_DOWNLOADS);
    private final QueryLimiter turns =
            new QueryLimiter(Runtime.getRuntime().availableProcessors() + 1, Duration.ofMillis(100));

    public ViewRoutes(FeedResolver feeds, ViewQueries views) {
        this.feeds = feeds;
        this.views = views;
    }

    public void register(Routes routes) {
        routes.onError(
                QueryException.class,
                e -> new ApiException(e.isNotFound() ? 404 : 400, String.valueOf(e.getMessage())));
        routes.get(
                        "/api/feeds/{feed}/views/{view}",
                        Role.VIEWER,
                        "Query a view. Each dimension and site.<column> is a filter too.")
                .query("grain", Parameter.Type.STRING, "A declared grain, 7d, 1mo, 1y, or all for totals.")
                .query("from", Parameter.Type.TIME, "Inclusive; in the feed's zone unless it has an offset.")
                .query("to", Parameter.Type.TIME, "Exclusive.")
                .query("only.hours", Parameter.Type.STRING, "Hours of the feed's day, such as 7-9 or 7:30-9,16-18.")
                .query("only.days", Parameter.Type.STRING, "weekday, weekend or holiday; a holiday is no weekday.")
                .query("only.measures", Parameter.Type.STRING, "The measures to give, separated by commas.")
                .query("by", Parameter.Type.STRING, "The dimensions to keep, separated by commas; empty for none.")
                .query("with.completeness", Parameter.Type.BOOLEAN, "Adds how complete each row is, from 0 to 1.")
                .query("layer", Parameter.Type.STRING, "merged (the default), batch or realtime.")
                .query("format", Parameter.Type.STRING, "json (the default) or csv.")
                .query(CsvTimes.PARAMETER, Parameter.Type.STRING, CsvTimes.DESCRIPTION)
                .paged()
                .jsonOrCsv(ViewPage.class, this::query);
    }

    private void query(Request request, JsonReply<ViewPage> json) throws IOException {
        try {
            answer(request, json);
        } catch (QueryException e) {
            if (!e.isNotFound()) {
                throw e;
            }
            // Looking the feed up only now spares every good query a statement.
            feeds.of(request);
            answer(request, json);
        }
    }

    private void answer(Request request, JsonReply<ViewPage> json) throws IOException {
        String feed = request.path("feed");
        String view = request.path("view");
        boolean csv = request.query().choice("format", Format.class).orElse(Format.JSON) == Format.CSV;
        Map<String, List<String>> parameters = request.query().without("format", "limit", "offset", CsvTimes.PARAMETER);
        CsvTimes times = CsvTimes.of(request, csv, () -> feeds.of(request).timezone());
        ViewCsv table = new ViewCsv(request, feed + "_" + view, times);
        if (csv && request.query("limit").isEmpty() && request.offset() == 0) {
            download(feed, view, parameters, table);
            return;
        }
        int limit = request.query().integer("limit", 1, MAX_ROWS).orElse(MAX_ROWS);
        turns.take(() -> {
            ViewAnswer answer = views.page(feed, view, parameters, limit, request.offset());
            @Nullable String next = answer.more() ? request.nextPage(limit) : null;
            if (csv) {
                table.start(answer.covers(), answer.columns());
                answer.rows().forEach(table::row);
                table.finish();
            } else {
                json.stream(ViewPage.of(answer, next));
            }
        });
    }

    private void download(String feed, String view, Map<String, List<String>> parameters, ViewCsv table)
            throws IOException {
        if (!downloads.tryAcquire()) {
            throw new ApiException(429, MAX_DOWNLOADS + " downloads are running; try again, or page with 'limit'");
        }
        try {
            views.stream(feed, view, parameters, table::start, table::row);
            table.finish();
        } finally {
            downloads.release();
        }
    }
}
