package io.twolane.feeddags;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Yaml;
import io.twolane.feed.Feed;
import io.twolane.feed.SavedFeed;
import io.twolane.feeddags.saving.SavedCopies;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The files of a home's {@code feeds/}, by their path in the home.
 *
 * @param sources the text of each; empty for one that cannot be read
 * @param faults why those cannot be read
 */
public record FeedFolder(Map<String, String> sources, Map<String, ConfigException> faults) {
    public static FeedFolder read(Home home) {
        FeedFolder folder = new FeedFolder(new TreeMap<>(), new TreeMap<>());
        if (!Files.isDirectory(home.feeds())) {
            return folder;
        }
        try (DirectoryStream<Path> paths = Files.newDirectoryStream(home.feeds(), "[!.]*.{yaml,yml}")) {
            for (Path path : paths) {
                String file = "feeds/" + path.getFileName();
                try {
                    folder.sources.put(file, Yaml.read(path, file));
                } catch (ConfigException e) {
                    folder.sources.put(file, "");
                    folder.faults.put(file, e);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return folder;
    }

    /** The texts that are in force once a server runs here: a saved one takes the place of its file. */
    public static FeedFolder withSaved(Home home) {
        FeedFolder folder = read(home);
        List<SavedFeed> saved = SavedCopies.read(home).stream()
                .filter(feed -> feed.fileSource() != null || !folder.declares(feed.name()))
                .toList();
        folder.sources.putAll(SavedFeed.standing(saved, folder.sources));
        return folder;
    }

    public Optional<ConfigException> fault(String file) {
        return Optional.ofNullable(faults.get(file));
    }

    private boolean declares(String name) {
        return sources.entrySet().stream().anyMatch(file -> {
            try {
                return Feed.parse(file.getKey(), file.getValue()).name().equals(name);
            } catch (ConfigException faulty) {
                return false;
            }
        });
    }
}
