package io.twolane.server.feed;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Place;
import io.twolane.feed.Feed;
import io.twolane.feeddags.FeedDags;
import io.twolane.feeddags.FeedFolder;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.server.site.SiteWatcher;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.declaration.FeedFile;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Hands the home's feed files to the workers to check, and gives the scheduler the DAGs of those in force. */
public final class FeedWatcher {
    /**
     * The feeds at one moment.
     *
     * @param unchecked the files whose present text no worker has looked at yet
     */
    public record Snapshot(
            List<AdoptedFeed> feeds, List<String> unchecked, List<ConfigException> faults, DagSources dags) {}

    private record Written(Feed feed, List<DagSource> dags) {}

    private final Home home;
    private final Declarations declarations;
    private final SiteWatcher sites;
    private final SavedFeedMirror mirror;
    private final Map<String, Written> written = new ConcurrentHashMap<>();
    private @Nullable Map<String, String> submitted;

    public FeedWatcher(Home home, Declarations declarations, SiteWatcher sites, SavedFeedMirror mirror) {
        this.mirror = mirror;
        this.sites = sites;
        this.home = home;
        this.declarations = declarations;
    }

    /** Submits the folder if it has changed, and says where things stand. */
    public Snapshot scan() {
        FeedFolder folder = submit();
        // Files are read first, so that a file which shows as checked has its feed in the list.
        List<FeedFile> files = declarations.files();
        List<AdoptedFeed> feeds = declarations.feeds();
        mirror.update(files);
        List<String> unchecked = new ArrayList<>();
        List<ConfigException> faults = new ArrayList<>();
        for (FeedFile file : files) {
            Optional<ConfigException> fault = folder.fault(file.file()).or(() -> fault(file));
            fault.ifPresent(faults::add);
            if (fault.isEmpty() && !file.checked()) {
                unchecked.add(file.file());
            }
        }
        faults.addAll(sites.scan(feeds));
        List<DagSource> dags = feeds.stream()
                .flatMap(adopted -> dagsOf(adopted.feed()).stream())
                .toList();
        return new Snapshot(feeds, unchecked, faults, DagSources.of(dags, faults));
    }

    /** A scan comes every second, and nearly always finds the feeds as they were. */
    private List<DagSource> dagsOf(Feed feed) {
        Written known = written.get(feed.name());
        if (known == null || !known.feed().equals(feed)) {
            known = new Written(feed, FeedDags.of(feed));
            written.put(feed.name(), known);
        }
        return known.dags();
    }

    private synchronized FeedFolder submit() {
        FeedFolder folder = FeedFolder.read(home);
        // A server with no folder at all serves the feeds that other servers have submitted.
        if (!folder.sources().equals(submitted) && Files.isDirectory(home.feeds())) {
            declarations.submit(folder.sources());
            submitted = folder.sources();
        }
        return folder;
    }

    private static Optional<ConfigException> fault(FeedFile file) {
        if (file.checked()) {
            return Optional.ofNullable(file.error()).map(new Place(file.file(), file.errorLine())::error);
        }
        try {
            // Most faults need no Spark, and so show even while no worker runs.
            Feed.parse(file.file(), file.source());
            return Optional.empty();
        } catch (ConfigException e) {
            return Optional.of(e);
        }
    }
}
