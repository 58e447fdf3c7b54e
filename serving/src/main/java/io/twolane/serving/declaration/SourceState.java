package io.twolane.serving.declaration;

import io.twolane.feed.SavedFeed;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Where the text of a feed stands. A text is checked against one state, and is saved only if that is still the state.
 *
 * @param file what a saved text would stand in for
 * @param inForce null if there is no such feed
 * @param saved whether the text in force is a saved one
 * @param fileSource the file's text; null if there is no file
 * @param trustedSource the file's last text that was in force
 * @param pending whether a worker has yet to check a change of the file
 * @param stored whether anything is stored of a feed of this name, even one that has lost its file
 */
public record SourceState(
        String name,
        String file,
        @Nullable String inForce,
        boolean saved,
        @Nullable String fileSource,
        @Nullable String trustedSource,
        boolean pending,
        boolean stored) {
    private static final String FEED = "SELECT file, source, active, version FROM serving.feed WHERE name = ?";
    private static final String SAVED = "SELECT file_source, trusted_source FROM serving.saved_feed WHERE name = ?";

    /** A feed that is not in force can only have a file that is named after it, or the one that it had. */
    private static final String FILE = """
            SELECT file, source, saved, checked FROM serving.feed_file
            WHERE (file = ANY(:named) OR file = :known AND (:active OR NOT checked))
                AND file NOT IN (SELECT file FROM serving.feed WHERE active AND name <> :name)
                AND file NOT IN (SELECT file FROM serving.saved_feed WHERE name <> :name)
            ORDER BY file = :known DESC, file LIMIT 1""";

    private record FeedRow(String file, String source, boolean active, boolean stored) {}

    private record FileRow(String file, String source, boolean saved, boolean checked) {}

    private record SavedRow(
            @Nullable String fileSource, @Nullable String trustedSource) {}

    static SourceState read(Handle handle, String name) {
        FeedRow feed = handle.select(FEED, name)
                .map((row, context) -> new FeedRow(
                        row.getString("file"),
                        row.getString("source"),
                        row.getBoolean("active"),
                        row.getLong("version") != 0))
                .findOne()
                .orElse(new FeedRow("", "", false, false));
        Optional<SavedRow> saved = handle.select(SAVED, name)
                .map((row, context) -> new SavedRow(row.getString("file_source"), row.getString("trusted_source")))
                .findOne();
        Optional<FileRow> file = handle.createQuery(FILE)
                .bindArray("named", String.class, List.of("feeds/" + name + ".yaml", "feeds/" + name + ".yml"))
                .bind("known", feed.file())
                .bind("active", feed.active())
                .bind("name", name)
                .map((row, context) -> new FileRow(
                        row.getString("file"),
                        row.getString("source"),
                        row.getBoolean("saved"),
                        row.getBoolean("checked")))
                .findOne();
        String inForce = feed.active() ? feed.source() : null;
        boolean savedInForce = feed.active() && saved.isPresent();
        return new SourceState(
                name,
                file.map(FileRow::file).orElse(SavedFeed.fileOfItsOwn(name)),
                inForce,
                savedInForce,
                file.flatMap(row -> row.saved() ? saved.map(SavedRow::fileSource) : Optional.of(row.source()))
                        .orElse(null),
                savedInForce ? saved.get().trustedSource() : inForce,
                file.filter(row -> !row.checked()).isPresent(),
                feed.stored());
    }
}
