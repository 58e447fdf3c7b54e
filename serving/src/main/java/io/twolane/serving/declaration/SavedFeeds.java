package io.twolane.serving.declaration;

import io.twolane.database.Database;
import io.twolane.feed.Feed;
import io.twolane.feed.SavedFeed;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;

/** The texts that admins have saved. Of a feed's file and its saved text, the one that changed last is in force. */
public final class SavedFeeds {
    private static final String ALL = "SELECT * FROM serving.saved_feed ORDER BY name";

    private static final String SAVE = """
            INSERT INTO serving.saved_feed (name, file, source, file_source, trusted_source)
            VALUES (:name, :file, :source, :fileSource, :trusted)""";

    private static final String STAND_IN = """
            INSERT INTO serving.feed_file (file, source, saved, checked) VALUES (:file, :source, :saved, true)
            ON CONFLICT (file) DO UPDATE
            SET source = :source, saved = :saved, checked = true, error = NULL, error_line = NULL""";

    private static final String IS_SAVED = "SELECT saved FROM serving.feed_file WHERE file = ?";
    private static final String FORGET = "DELETE FROM serving.saved_feed WHERE name = ? OR file = ?";
    private static final String DROP_STAND_IN = "DELETE FROM serving.feed_file WHERE file = ?";
    private static final String HAND_OVER = "UPDATE serving.feed SET file = ? WHERE file = ?";
    private static final String RETIRE = "UPDATE serving.feed SET active = false WHERE file = ?";

    private final Jdbi jdbi;

    public SavedFeeds(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    public List<SavedFeed> all() {
        return jdbi.withHandle(SavedFeeds::all);
    }

    public SourceState state(String name) {
        return jdbi.inTransaction(TransactionIsolationLevel.REPEATABLE_READ, handle -> SourceState.read(handle, name));
    }

    /**
     * Puts a checked text in force. It throws a {@link io.twolane.config.ConfigException} if what is stored cannot follow
     * it, and a {@link StaleSourceException} if the state is no longer the one that it was checked against.
     */
    public ChangeEffects save(SourceState state, Feed feed, FeedTypes types, String user) {
        return jdbi.inTransaction(handle -> {
            ChangeEffects effects = adopt(handle, state, feed, types);
            // Saving the file's own text hands the feed back to its file.
            boolean saved = !feed.source().equals(state.fileSource());
            handle.execute(FORGET, feed.name(), state.file());
            if (saved) {
                handle.createUpdate(SAVE)
                        .bind("name", feed.name())
                        .bind("file", state.file())
                        .bind("source", feed.source())
                        .bind("fileSource", state.fileSource())
                        .bind("trusted", state.trustedSource())
                        .execute();
            }
            handle.createUpdate(STAND_IN)
                    .bind("file", state.file())
                    .bind("source", feed.source())
                    .bind("saved", saved)
                    .execute();
            SourceVersions.record(handle, feed, saved ? user : null);
            Database.signal(handle, Declarations.CHANNEL);
            return effects;
        });
    }

    /** Does what {@link #save} does to the feed, and takes it back. */
    public ChangeEffects rehearse(SourceState state, Feed feed, FeedTypes types) {
        return jdbi.inTransaction(handle -> {
            ChangeEffects effects = adopt(handle, state, feed, types);
            handle.rollback();
            return effects;
        });
    }

    /** Forgets a feed's saved text, and stops the feed if it has no file. The text stays among its versions. */
    public void discard(String name) {
        String own = SavedFeed.fileOfItsOwn(name);
        jdbi.useTransaction(handle -> {
            handle.execute(Declarations.LOCK);
            handle.execute(FORGET, name, own);
            handle.execute(DROP_STAND_IN, own);
            handle.execute(RETIRE, own);
            Database.signal(handle, Declarations.CHANNEL);
        });
    }

    static List<SavedFeed> all(Handle handle) {
        return handle.createQuery(ALL)
                .map((row, context) -> new SavedFeed(
                        row.getString("name"),
                        row.getString("file"),
                        row.getString("source"),
                        row.getString("file_source")))
                .list();
    }

    /** Called as a submitted text is adopted. If that is a file's own text, it takes the place of a saved one. */
    static void yieldToFile(Handle handle, Feed feed) {
        String file = feed.place().file();
        if (handle.select(IS_SAVED, file).mapTo(Boolean.class).one()) {
            return;
        }
        String own = SavedFeed.fileOfItsOwn(feed.name());
        handle.execute(FORGET, feed.name(), file);
        handle.execute(DROP_STAND_IN, own);
        handle.execute(HAND_OVER, file, own);
        SourceVersions.record(handle, feed, null);
    }

    private static ChangeEffects adopt(Handle handle, SourceState state, Feed feed, FeedTypes types) {
        handle.execute(Declarations.LOCK);
        if (!SourceState.read(handle, feed.name()).equals(state)) {
            throw new StaleSourceException(feed.name());
        }
        return ChangeEffects.observe(handle, feed, types, new Adoption(handle, feed, types)::run);
    }
}
