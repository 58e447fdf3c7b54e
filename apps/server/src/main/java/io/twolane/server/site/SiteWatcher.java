package io.twolane.server.site;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Place;
import io.twolane.feed.Feed;
import io.twolane.feed.site.SiteSource;
import io.twolane.ingestion.site.SiteReader;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.site.SiteStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;

/** Copies the home's site files to PostgreSQL as they change. A faulty file leaves the last good table in force. */
public final class SiteWatcher {
    /** A reset feed has a new version, and has lost its sites. */
    private record Seen(Feed feed, long version, List<Object> stamp) {}

    private final Home home;
    private final SiteStore store;
    private final GeoJsonWatcher geoJson;
    private final Map<String, Seen> seen = new HashMap<>();
    private final Map<String, ConfigException> faults = new HashMap<>();

    public SiteWatcher(Home home, SiteStore store) {
        this.home = home;
        this.store = store;
        this.geoJson = new GeoJsonWatcher(home, store.geoJson());
    }

    GeoJsonWatcher geoJson() {
        return geoJson;
    }

    /** Takes what has changed, and gives the faults of these feeds' site files. */
    public synchronized List<ConfigException> scan(List<AdoptedFeed> feeds) {
        List<ConfigException> found = new ArrayList<>();
        feeds.forEach(adopted -> scan(adopted).ifPresent(found::add));
        feeds.forEach(adopted -> geoJson.scan(adopted).ifPresent(found::add));
        return found;
    }

    synchronized Optional<ConfigException> scan(AdoptedFeed adopted) {
        Feed feed = adopted.feed();
        SiteSource source = feed.sites();
        if (source == null) {
            return Optional.empty();
        }
        Seen now = new Seen(feed, adopted.version(), stamp(home, source.file()));
        if (!now.equals(seen.get(feed.name()))) {
            try {
                take(feed, now.stamp().isEmpty() ? null : source.file());
                faults.remove(feed.name());
            } catch (ConfigException e) {
                faults.put(feed.name(), e);
            } catch (JdbiException e) {
                // The next scan tries again.
                return Optional.of(new Place(feed.place().file(), 0)
                        .error("its sites could not be stored: "
                                + (e.getCause() == null ? e : e.getCause()).getMessage()));
            }
            seen.put(feed.name(), now);
        }
        return Optional.ofNullable(faults.get(feed.name()));
    }

    /** Has the next scan look again, since an upload may have put a fault right. */
    synchronized void forget(String feed) {
        seen.remove(feed);
    }

    private void take(Feed feed, @Nullable String file) {
        SiteStore.Reader reader = (name, content) -> SiteReader.read(feed, name, content);
        if (file == null) {
            store.reread(feed.name(), reader);
        } else {
            store.offer(feed.name(), file, SiteReader.bytes(home.root(), file), reader);
        }
    }

    /** Empty if there is no such file, as on a server that has no folders of its own. */
    static List<Object> stamp(Home home, @Nullable String file) {
        if (file == null) {
            return List.of();
        }
        Path path = home.root().resolve(file);
        try {
            return List.of(Files.size(path), Files.getLastModifiedTime(path), Files.isReadable(path));
        } catch (IOException e) {
            return List.of();
        }
    }
}
