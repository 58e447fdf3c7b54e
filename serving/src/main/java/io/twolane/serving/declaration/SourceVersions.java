package io.twolane.serving.declaration;

import io.twolane.feed.Feed;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jspecify.annotations.Nullable;

/** Every text that has been in force for a feed, be it a file's or a saved one. They outlive the feed. */
public final class SourceVersions {
    /** Runs under the lock of the declarations, so no two versions get one number. */
    private static final String RECORD = """
            WITH latest AS (SELECT * FROM serving.source_version WHERE name = :name ORDER BY number DESC LIMIT 1)
            INSERT INTO serving.source_version (name, number, source, saved_by)
            SELECT :name, coalesce((SELECT number FROM latest), 0) + 1, :source, :user
            WHERE NOT EXISTS (SELECT FROM latest WHERE source = :source AND (saved_by IS NOT NULL) = :saved)""";

    private static final String LIST =
            "SELECT * FROM serving.source_version WHERE name = ? ORDER BY number DESC LIMIT ? OFFSET ?";
    private static final String ONE = "SELECT * FROM serving.source_version WHERE name = ? AND number = ?";

    private static final String LAST_OTHER = """
            SELECT * FROM serving.source_version v
            WHERE name = ? AND NOT EXISTS (SELECT FROM serving.feed f WHERE active AND f.name = v.name AND f.source = v.source)
            ORDER BY number DESC LIMIT 1""";

    private static final RowMapper<Version> VERSION = (row, context) -> new Version(
            row.getInt("number"),
            row.getString("saved_by"),
            row.getObject("since", OffsetDateTime.class).toInstant(),
            row.getString("source"));

    /**
     * One text.
     *
     * @param savedBy null for the text of a file
     * @param since when it came into force
     */
    public record Version(int number, @Nullable String savedBy, Instant since, String source) {}

    private final Jdbi jdbi;

    public SourceVersions(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** The latest first. */
    public List<Version> list(String feed, int limit, int offset) {
        return jdbi.withHandle(
                handle -> handle.select(LIST, feed, limit, offset).map(VERSION).list());
    }

    public Optional<Version> find(String feed, int number) {
        return jdbi.withHandle(
                handle -> handle.select(ONE, feed, number).map(VERSION).findOne());
    }

    /** The latest version whose text is not the one in force. */
    public Optional<Version> previous(String feed) {
        return jdbi.withHandle(
                handle -> handle.select(LAST_OTHER, feed).map(VERSION).findOne());
    }

    static void record(Handle handle, Feed feed, @Nullable String user) {
        handle.createUpdate(RECORD)
                .bind("name", feed.name())
                .bind("source", feed.source())
                .bind("user", user)
                .bind("saved", user != null)
                .execute();
    }
}
