package io.twolane.server.site;

import io.twolane.config.ConfigException;
import io.twolane.feed.Feed;
import io.twolane.feed.site.Site;
import io.twolane.feed.site.SiteTable;
import io.twolane.ingestion.site.SiteReader;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.CsvAnswer;
import io.twolane.server.http.CsvTimes;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.site.SiteStore;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads and replaces a feed's site table. */
public final class SiteRoutes {
    private static final String UPLOAD = "upload";

    record Column(String name, String type) {}

    /**
     * A feed's sites.
     *
     * @param source the file that is in force, or {@code upload}; null if there has been neither
     * @param error why the home's file is not in force
     */
    record Listing(
            List<Map<String, @Nullable Object>> rows,
            List<Column> columns,
            String key,
            @Nullable String source,
            @Nullable Instant loadedAt,
            @Nullable String error) {}

    private final FeedResolver feeds;
    private final SiteWatcher watcher;
    private final SiteStore store;

    public SiteRoutes(FeedResolver feeds, SiteWatcher watcher, SiteStore store) {
        this.feeds = feeds;
        this.watcher = watcher;
        this.store = store;
    }

    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/sites", Role.VIEWER, "List the feed's sites.")
                .query("format", Parameter.Type.STRING, "json (the default) or csv.")
                .query(CsvTimes.PARAMETER, Parameter.Type.STRING, CsvTimes.DESCRIPTION)
                .jsonOrCsv(Listing.class, this::list);
        routes.put("/api/feeds/{feed}/sites", Role.OPERATOR, "Replace the feed's sites with the file in the body.")
                .accepts("application/octet-stream")
                .audit("sites.upload")
                .json(Listing.class, this::upload);
    }

    private void list(Request request, JsonReply<Listing> json) throws IOException {
        request.query().allowOnly(List.of("format", CsvTimes.PARAMETER));
        AdoptedFeed adopted = withSites(request);
        Listing listing = listing(adopted);
        boolean asCsv = CsvAnswer.isAskedFor(request);
        CsvTimes times = CsvTimes.of(request, asCsv, adopted.feed()::timezone);
        if (!asCsv) {
            json.send(listing);
            return;
        }
        CsvAnswer csv = new CsvAnswer(request, adopted.feed().name() + "_sites", times);
        csv.row(listing.columns().stream().map(Column::name).toList());
        listing.rows().forEach(row -> csv.row(new ArrayList<>(row.values())));
        csv.finish();
    }

    private Listing upload(Request request) throws IOException {
        AdoptedFeed adopted = withSites(request);
        Feed feed = adopted.feed();
        byte[] body = request.stream(SiteReader.MAX_BYTES).readAllBytes();
        // A change of the home's file that came before the upload must not replace it afterwards.
        watcher.scan(adopted);
        try {
            store.upload(feed.name(), UPLOAD, body, (name, content) -> SiteReader.read(feed, name, content));
        } catch (ConfigException e) {
            int line = e.place().line();
            throw ApiException.invalid((line == 0 ? "" : "line " + line + ": ") + e.reason(), "body");
        }
        watcher.forget(feed.name());
        Listing listing = listing(adopted);
        request.audit("rows", listing.rows().size());
        return listing;
    }

    private Listing listing(AdoptedFeed adopted) {
        Feed feed = adopted.feed();
        Optional<String> fault = watcher.scan(adopted).map(ConfigException::getMessage);
        Optional<SiteStore.Origin> origin = store.origin(feed.name());
        String file = feed.sites() == null ? null : feed.sites().file();
        SiteTable table = store.table(feed);
        return new Listing(
                table.rows().stream().map(site -> cells(table, site)).toList(),
                table.columns().stream()
                        .map(column -> new Column(column.name(), column.type().toString()))
                        .toList(),
                table.key().name(),
                origin.map(SiteStore.Origin::name).orElse(null),
                origin.map(SiteStore.Origin::loadedAt).orElse(null),
                fault.orElse(origin.isEmpty() && file != null ? "the home has no file " + file : null));
    }

    private AdoptedFeed withSites(Request request) {
        AdoptedFeed adopted = feeds.adopted(request);
        if (adopted.feed().sites() == null) {
            throw ApiException.notFound("the feed '" + adopted.feed().name()
                    + "' has no sites; declare them as in sites: {key: sensor_id, file: sites/counters.csv}");
        }
        return adopted;
    }

    private static Map<String, @Nullable Object> cells(SiteTable table, Site site) {
        Map<String, @Nullable Object> cells = new LinkedHashMap<>();
        table.columns().forEach(column -> cells.put(column.name(), site.values().get(column.name())));
        return cells;
    }
}
