package io.twolane.cli.status;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.process.ProcessCommands;
import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Place;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.feed.Feed;
import io.twolane.feed.site.SiteSource;
import io.twolane.feeddags.FeedDags;
import io.twolane.feeddags.FeedFolder;
import io.twolane.feeddags.FeedTask;
import io.twolane.feeddags.saving.SavingPolicy;
import io.twolane.ingestion.site.GeoJsonReader;
import io.twolane.ingestion.site.SiteReader;
import io.twolane.scheduler.DagCheck;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.scheduler.dag.ImportError;
import io.twolane.scheduler.dag.LoadedDags;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All that can be said of a home's files without Spark. */
record HomeCheck(int feeds, int dags, List<ImportError> errors, List<ImportError> warnings) {
    private static final List<Setting> NUMBERS =
            List.of(Setting.HTTP_PORT, Setting.HTTP_MAX_UPLOAD_MB, Setting.KAFKA_REPLICATION, Setting.WORKER_SLOTS);

    static HomeCheck of(Home home, Map<String, String> environment) {
        List<ConfigException> faults = new ArrayList<>();
        checkSettings(home, environment, faults);
        FeedFolder folder = FeedFolder.withSaved(home);
        List<Feed> feeds = feeds(folder, faults);
        List<ImportError> warnings = new ArrayList<>();
        FeedFolder.read(home).sources().forEach((file, source) -> {
            if (!source.equals(folder.sources().get(file))) {
                warnings.add(new ImportError(
                        new Place(file, 0), "a saved version is in force in its place, until the file is edited"));
            }
        });
        feeds.forEach(feed -> checkSites(home, feed, faults, warnings));
        List<DagSource> generated =
                feeds.stream().flatMap(feed -> FeedDags.of(feed).stream()).toList();
        LoadedDags loaded = DagCheck.run(home, FeedTask.descriptions(), DagSources.of(generated, faults));
        warnings.addAll(warnings(loaded, feeds));
        return new HomeCheck(feeds.size(), loaded.dags().size(), loaded.errors(), warnings);
    }

    /** A file that is missing is no error, since the sites may come by upload. */
    private static void checkSites(Home home, Feed feed, List<ConfigException> faults, List<ImportError> warnings) {
        SiteSource sites = feed.sites();
        if (sites != null) {
            checkFile(home, feed, sites.file(), (file, bytes) -> SiteReader.read(feed, file, bytes), faults, warnings);
            checkFile(home, feed, sites.geojson(), GeoJsonReader::read, faults, warnings);
        }
    }

    private static void checkFile(
            Home home,
            Feed feed,
            @Nullable String file,
            BiConsumer<String, byte[]> reader,
            List<ConfigException> faults,
            List<ImportError> warnings) {
        if (file == null) {
            return;
        }
        if (!Files.exists(home.root().resolve(file))) {
            warnings.add(
                    new ImportError(new Place(feed.place().file(), 0), "the site file " + file + " does not exist"));
            return;
        }
        try {
            reader.accept(file, SiteReader.bytes(home.root(), file));
        } catch (ConfigException e) {
            faults.add(e);
        }
    }

    /** The schedule of a feed's batch DAG is written in the feed's file. */
    private static List<ImportError> warnings(LoadedDags loaded, List<Feed> feeds) {
        Map<String, Place> written = feeds.stream()
                .collect(Collectors.toMap(
                        feed -> FeedDags.batchId(feed.name()),
                        feed -> feed.history().schedulePlace()));
        return loaded.dags().stream()
                .flatMap(dag -> dag.scheduleWarnings().stream()
                        .map(warning -> new ImportError(written.getOrDefault(dag.id(), dag.schedulePlace()), warning)))
                .toList();
    }

    private static void checkSettings(Home home, Map<String, String> environment, List<ConfigException> faults) {
        try {
            Settings settings = Settings.load(home, environment);
            NUMBERS.stream().filter(number -> settings.find(number).isPresent()).forEach(settings::number);
            SavingPolicy.of(settings);
            ProcessCommands.checkMemory(settings);
        } catch (ConfigException e) {
            faults.add(e);
        } catch (CommandFailure e) {
            faults.add(new Place("twolane.yaml", 0).error(String.valueOf(e.getMessage())));
        }
    }

    private static List<Feed> feeds(FeedFolder folder, List<ConfigException> faults) {
        Map<String, Feed> feeds = new LinkedHashMap<>();
        faults.addAll(folder.faults().values());
        folder.sources().forEach((file, source) -> {
            try {
                if (folder.fault(file).isEmpty()) {
                    add(Feed.parse(file, source), feeds);
                }
            } catch (ConfigException e) {
                faults.add(e);
            }
        });
        return List.copyOf(feeds.values());
    }

    private static void add(Feed feed, Map<String, Feed> feeds) {
        Feed earlier = feeds.putIfAbsent(feed.name(), feed);
        if (earlier != null) {
            throw feed.place()
                    .error("the feed '" + feed.name() + "' is already declared in "
                            + earlier.place().file());
        }
    }
}
