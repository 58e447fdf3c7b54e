package io.twolane.server.site;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Place;
import io.twolane.feed.site.SiteSource;
import io.twolane.ingestion.site.GeoJsonReader;
import io.twolane.ingestion.site.SiteReader;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.site.GeoJsonStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.JdbiException;

/** Copies the home's GeoJSON files to PostgreSQL as they change. A faulty file leaves the last good one in force. */
final class GeoJsonWatcher {
    /** A reset feed has a new version, and has lost its copy. */
    private record Seen(String file, long version, List<Object> stamp) {}

    private final Home home;
    private final GeoJsonStore store;
    private final Map<String, Seen> seen = new HashMap<>();
    private final Map<String, ConfigException> faults = new HashMap<>();

    GeoJsonWatcher(Home home, GeoJsonStore store) {
        this.home = home;
        this.store = store;
    }

    /** Takes the feed's file if it has changed, and gives its fault. */
    synchronized Optional<ConfigException> scan(AdoptedFeed adopted) {
        String feed = adopted.feed().name();
        SiteSource source = adopted.feed().sites();
        String file = source == null ? null : source.geojson();
        if (file == null) {
            return Optional.empty();
        }
        Seen now = new Seen(file, adopted.version(), SiteWatcher.stamp(home, file));
        if (!now.equals(seen.get(feed))) {
            try {
                if (!now.stamp().isEmpty()) {
                    store.save(feed, file, GeoJsonReader.read(file, SiteReader.bytes(home.root(), file)));
                }
                faults.remove(feed);
            } catch (ConfigException e) {
                faults.put(feed, e);
            } catch (JdbiException e) {
                // The next scan tries again.
                return Optional.of(new Place(file, 0)
                        .error("it could not be stored: " + (e.getCause() == null ? e : e.getCause()).getMessage()));
            }
            seen.put(feed, now);
        }
        return Optional.ofNullable(faults.get(feed));
    }
}
