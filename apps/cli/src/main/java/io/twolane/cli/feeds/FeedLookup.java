package io.twolane.cli.feeds;

import io.twolane.cli.CommandFailure;
import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Suggestions;
import io.twolane.feed.Feed;
import io.twolane.feeddags.FeedFolder;
import io.twolane.feeddags.saving.SavedCopies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the feed that an argument means: a feed file, or the name of a feed in the home. */
final class FeedLookup {
    private FeedLookup() {}

    static Feed find(String argument, Home home) throws IOException {
        if (argument.contains(".") || argument.contains("/")) {
            return Feed.read(Path.of(argument));
        }
        Optional<Feed> saved = saved(argument, home);
        if (saved.isPresent()) {
            return saved.get();
        }
        List<String> names = new ArrayList<>();
        for (Path file : files(home)) {
            try {
                Feed feed = Feed.read(file);
                if (feed.name().equals(argument)) {
                    return feed;
                }
                names.add(feed.name());
            } catch (ConfigException e) {
                // Another feed's broken file is not this command's concern.
                if (String.valueOf(file.getFileName()).startsWith(argument + ".")) {
                    throw e;
                }
            }
        }
        throw new CommandFailure(
                "there is no feed '" + argument + "' in " + home.feeds() + "; " + Suggestions.hint(argument, names));
    }

    /** The feed of this name, if an admin has saved it and no later file has taken its place. */
    static Optional<Feed> saved(String name, Home home) {
        return SavedCopies.read(home).stream()
                .filter(feed -> feed.name().equals(name)
                        && feed.source()
                                .equals(FeedFolder.withSaved(home).sources().get(feed.file())))
                .findFirst()
                .map(feed -> Feed.parse(feed.file(), feed.source()));
    }

    private static List<Path> files(Home home) throws IOException {
        if (!Files.isDirectory(home.feeds())) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(home.feeds())) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches("[^.].*\\.ya?ml"))
                    .sorted()
                    .toList();
        }
    }
}
