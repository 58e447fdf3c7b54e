package io.twolane.feed;

import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A feed's text as an admin saved it. It stands in for the feed's file for as long as that file stays as it was.
 *
 * @param file the file that it was saved over, or else {@link #fileOfItsOwn}
 * @param fileSource the text that the file had then; null if there was no file
 */
public record SavedFeed(
        String name, String file, String source, @Nullable String fileSource) {
    /** What errors and listings call the text of a feed that has no file. There is no such file. */
    public static String fileOfItsOwn(String name) {
        return "saved/" + name + ".yaml";
    }

    /** Of the saved texts, those that still stand, given the texts of the folder. Both are by file. */
    public static Map<String, String> standing(Collection<SavedFeed> saved, Map<String, String> folder) {
        Map<String, String> standing = new TreeMap<>();
        saved.stream()
                .filter(feed -> Objects.equals(folder.get(feed.file), feed.fileSource))
                .forEach(feed -> standing.put(feed.file, feed.source));
        return standing;
    }
}
