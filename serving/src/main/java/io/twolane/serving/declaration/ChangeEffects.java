package io.twolane.serving.declaration;

import com.fasterxml.jackson.core.type.TypeReference;
import io.twolane.config.Durations;
import io.twolane.database.Json;
import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.feed.View;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * What a new declaration does to a feed.
 *
 * @param changes whether the text differs from the one in force
 * @param notes the same in sentences, and what else the change does
 */
public record ChangeEffects(
        boolean creates, boolean changes, boolean reloadsFiles, boolean rebuildsViews, List<String> notes) {
    private static final String STORED = """
            SELECT file, source, active, field_types, rebuilds,
                   (SELECT count(*) FROM serving.history_file WHERE feed = f.name AND load IS NOT NULL) AS files
            FROM serving.feed f WHERE name = ? AND version <> 0""";
    private static final String REBUILDS = "SELECT rebuilds FROM serving.feed WHERE name = ?";

    /** A feed as it was before the change. {@code files} counts those that have rows in the lake. */
    record Before(Feed feed, boolean active, Map<String, ColumnType> fields, int rebuilds, long files) {}

    /** The adoption itself decides whether there is a rebuild, so that this cannot tell of another. */
    static ChangeEffects observe(Handle handle, Feed feed, FeedTypes types, Runnable adoption) {
        Optional<Before> before = handle.select(STORED, feed.name())
                .map((row, context) -> new Before(
                        Feed.parse(row.getString("file"), row.getString("source")),
                        row.getBoolean("active"),
                        Json.read(row.getString("field_types"), new TypeReference<Map<String, ColumnType>>() {}),
                        row.getInt("rebuilds"),
                        row.getLong("files")))
                .findOne();
        adoption.run();
        int rebuilds = handle.select(REBUILDS, feed.name()).mapTo(Integer.class).one();
        return before.map(earlier -> of(earlier, feed, types.fields(), rebuilds != earlier.rebuilds()))
                .orElseGet(() -> new ChangeEffects(true, true, false, false, List.of("This creates the feed.")));
    }

    static ChangeEffects of(Before before, Feed after, Map<String, ColumnType> fields, boolean rebuilds) {
        Feed earlier = before.feed();
        if (before.active() && earlier.source().equals(after.source())) {
            return new ChangeEffects(false, false, false, false, List.of("This is the text that is in force."));
        }
        boolean rereads = rebuilds && !earlier.rowFingerprint().equals(after.rowFingerprint());
        List<String> notes = new ArrayList<>();
        if (!before.active()) {
            notes.add("The feed starts again, with the data that is still stored under its name.");
        }
        if (rereads) {
            noteRows(before, after, fields, notes);
        }
        notes.add(
                rebuilds
                        ? "A batch run rebuilds the views. The present ones are served until it has finished."
                        : "No file is read again, and no view is rebuilt.");
        earlier.declaredViews().stream()
                .map(View::name)
                .filter(view -> after.view(view).isEmpty())
                .forEach(view -> notes.add("The view '" + view + "' is removed."));
        notePurge("rows", earlier.retention().lake(), after.retention().lake(), notes);
        notePurge("rejects", earlier.retention().rejects(), after.retention().rejects(), notes);
        if (earlier.stream() != null) {
            notes.add(after.stream() == null ? "The stream stops." : "A running stream restarts where it stands.");
        }
        return new ChangeEffects(!before.active(), true, rereads && before.files() > 0, rebuilds, List.copyOf(notes));
    }

    private static void noteRows(Before before, Feed after, Map<String, ColumnType> fields, List<String> notes) {
        if (before.files() > 0) {
            String files = before.files() == 1 ? "The loaded file is" : "The " + before.files() + " loaded files are";
            notes.add(files + " read again by the new rules, unless removed from the history folder.");
        }
        if (before.feed().stream() != null) {
            notes.add("Archived messages are not read again.");
        }
        fields.forEach((name, type) -> {
            ColumnType stored = before.fields().get(name);
            if (stored != null && stored != type) {
                notes.add("'" + name + "' is converted from " + stored + " to " + type
                        + ". A row that does not convert becomes a reject.");
            }
        });
        if (!before.feed().time().equals(after.time())) {
            notes.add("The stored rows are dated again by '" + after.time() + "'.");
        }
    }

    private static void notePurge(
            String what, @Nullable Duration before, @Nullable Duration after, List<String> notes) {
        if (after != null && (before == null || after.compareTo(before) < 0)) {
            notes.add("The next batch run deletes the " + what + " that are older than " + Durations.format(after)
                    + ". Restoring a version does not bring them back.");
        }
    }
}
