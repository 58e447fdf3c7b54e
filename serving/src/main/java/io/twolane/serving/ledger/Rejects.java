package io.twolane.serving.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Reads and purges a feed's rejects. */
public final class Rejects {
    /** A reason less its details: the column, if it names one, and the kind of fault. */
    static final String KIND = "substring(reason FROM '^(?:[^\\s:]+: )?[^:]*')";

    private static final int SHOWN_BYTES = 16_384;
    private static final int SCAN_ROWS = 1_000;

    private static final String PAGE = """
            SELECT id, received_at, reason, substring(raw FOR %d) AS raw, length(raw) AS bytes,
                file, topic, partition, position, record
            FROM serving.reject
            WHERE feed = :feed AND dismissed = :dismissed AND id < :before AND (CAST(:kind AS text) IS NULL OR %s = :kind)
            ORDER BY id DESC LIMIT :limit OFFSET :offset""".formatted(SHOWN_BYTES, KIND);
    private static final String WHOLE = "SELECT raw FROM serving.reject WHERE id = ?";
    private static final String GROUPS = """
            SELECT %s AS kind, count(*) AS count, max(received_at) AS latest, max(id) AS last_id
            FROM serving.reject WHERE feed = ? AND dismissed = ? GROUP BY 1 ORDER BY 2 DESC, 1""".formatted(KIND);

    private static final int PURGE_AT_ONCE = 50_000;
    private static final String PURGE = """
            DELETE FROM serving.reject WHERE id IN (
                SELECT id FROM serving.reject WHERE feed = ? AND coalesce(taken_out_at, received_at) < ? ORDER BY id LIMIT ?)""";

    /** The rejects that share a kind of reason. */
    public record Group(String kind, long count, Instant latest, long lastId) {}

    /** A feed's dismissed rejects, or its others; all of them, or those of one {@link Group#kind}. */
    public record Choice(String feed, @Nullable String kind, boolean dismissed) {}

    private final Jdbi jdbi;

    public Rejects(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** The newest of those that are not dismissed; all of them, or those of one {@link Group#kind}. */
    public List<Reject> page(String feed, @Nullable String kind, int limit, long offset) {
        return page(new Choice(feed, kind, false), limit, offset);
    }

    /** The newest first. */
    public List<Reject> page(Choice choice, int limit, long offset) {
        return page(choice, Long.MAX_VALUE, limit, offset);
    }

    /** Every one, newest first and with all of its text. No connection is held while the reader takes them. */
    public void scan(Choice choice, Consumer<Reject> reader) {
        List<Reject> page = page(choice, SCAN_ROWS, 0);
        while (!page.isEmpty()) {
            page.forEach(reject -> reader.accept(reject.bytes() > SHOWN_BYTES ? whole(reject) : reject));
            page = page(choice, page.get(page.size() - 1).id(), SCAN_ROWS, 0);
        }
    }

    public List<Group> groups(String feed, boolean dismissed) {
        return jdbi.withHandle(handle -> handle.select(GROUPS, feed, dismissed)
                .map((row, context) -> new Group(
                        row.getString("kind"),
                        row.getLong("count"),
                        row.getTimestamp("latest").toInstant(),
                        row.getLong("last_id")))
                .list());
    }

    /** Deletes those that were rejected before the given time, and gives how many. The ledger still counts them. */
    public long purge(String feed, Instant before) {
        long purged = 0;
        int deleted;
        do {
            deleted = jdbi.withHandle(handle -> handle.execute(PURGE, feed, before, PURGE_AT_ONCE));
            purged += deleted;
        } while (deleted == PURGE_AT_ONCE);
        return purged;
    }

    private List<Reject> page(Choice choice, long before, int limit, long offset) {
        return jdbi.withHandle(handle -> handle.createQuery(PAGE)
                .bindMethods(choice)
                .bind("before", before)
                .bind("limit", limit)
                .bind("offset", offset)
                .map((row, context) -> reject(row).withRaw(row.getBytes("raw")))
                .list());
    }

    private Reject whole(Reject cut) {
        return jdbi.withHandle(handle -> handle.select(WHOLE, cut.id())
                        .map((row, context) -> cut.withRaw(row.getBytes(1)))
                        .findOne())
                .orElse(cut);
    }

    private static Reject reject(ResultSet row) throws SQLException {
        String file = row.getString("file");
        Long position = row.getLong("position");
        return new Reject(
                row.getLong("id"),
                row.getTimestamp("received_at").toInstant(),
                row.getString("reason"),
                null,
                null,
                row.getLong("bytes"),
                file,
                file == null ? null : position,
                row.getString("topic"),
                row.getObject("partition", Integer.class),
                file == null ? position : null,
                row.getObject("record", Integer.class));
    }
}
