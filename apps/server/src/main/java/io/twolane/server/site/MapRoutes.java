package io.twolane.server.site;

import io.twolane.config.ConfigException;
import io.twolane.config.Settings;
import io.twolane.feed.Feed;
import io.twolane.feed.site.SiteSource;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.site.GeoJsonStore;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the console draws a feed's sites on. */
public final class MapRoutes {
    /**
     * A map's background.
     *
     * @param geojsonDigest changes with the GeoJSON; null if there is none
     * @param error why the home's GeoJSON file is not in force
     */
    record MapBackground(
            @Nullable MapTiles tiles,
            @Nullable String geojsonDigest,
            @Nullable String error) {}

    private final FeedResolver feeds;
    private final GeoJsonWatcher watcher;
    private final GeoJsonStore store;
    private final @Nullable MapTiles tiles;

    public MapRoutes(FeedResolver feeds, SiteWatcher sites, GeoJsonStore store, Settings settings) {
        this.feeds = feeds;
        this.watcher = sites.geoJson();
        this.store = store;
        this.tiles = MapTiles.of(settings).orElse(null);
    }

    public void register(Routes routes) {
        if (tiles != null) {
            routes.allowImagesFrom(tiles.origin());
        }
        routes.get("/api/console/feeds/{feed}/map", Role.VIEWER, "Say what a feed's map is drawn on.")
                .json(MapBackground.class, this::background);
        routes.get("/api/console/feeds/{feed}/map/geojson", Role.VIEWER, "Give the GeoJSON of a feed's map.")
                .text("application/geo+json", request -> {
                    Feed feed = feeds.of(request);
                    return file(feed)
                            .flatMap(file -> store.content(feed.name(), file))
                            .orElseThrow(() -> ApiException.notFound("the feed '" + feed.name() + "' has no GeoJSON"));
                });
    }

    private MapBackground background(Request request) {
        AdoptedFeed adopted = feeds.adopted(request);
        Optional<String> fault = watcher.scan(adopted).map(ConfigException::getMessage);
        Optional<String> file = file(adopted.feed());
        Optional<String> digest =
                file.flatMap(name -> store.digest(adopted.feed().name(), name));
        Optional<String> missing = file.filter(name -> digest.isEmpty()).map(name -> "the home has no file " + name);
        return new MapBackground(
                tiles, digest.orElse(null), fault.or(() -> missing).orElse(null));
    }

    private static Optional<String> file(Feed feed) {
        return Optional.ofNullable(feed.sites()).map(SiteSource::geojson);
    }
}
