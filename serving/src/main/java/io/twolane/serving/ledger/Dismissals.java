package io.twolane.serving.ledger;

import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Marks rejects as seen. A dismissed one is still stored, still counted by the ledger, and still replayed. */
public final class Dismissals {
    private static final int AT_ONCE = 50_000;

    /** A locked reject is being replayed or removed, and waiting for it could deadlock with that. */
    private static final String MARK = """
            UPDATE serving.reject SET dismissed = :dismissed WHERE id IN (
                SELECT id FROM serving.reject
                WHERE feed = :feed AND dismissed <> :dismissed AND id <= :last
                    AND (CAST(:kind AS text) IS NULL OR %s = :kind)
                ORDER BY id LIMIT :limit FOR UPDATE SKIP LOCKED)""".formatted(Rejects.KIND);

    private static final String COUNT = """
            SELECT count(*) FILTER (WHERE NOT dismissed), count(*) FILTER (WHERE dismissed)
            FROM serving.reject WHERE feed = ?""";

    /** The rejects that are stored. Those that retention has purged are in neither number. */
    public record Counts(long open, long dismissed) {}

    private final Jdbi jdbi;

    public Dismissals(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** Dismisses or restores the rejects up to an id, all or those of one kind, and gives how many changed. */
    public long mark(String feed, @Nullable String kind, long lastId, boolean dismissed) {
        long marked = 0;
        int changed;
        do {
            changed = jdbi.withHandle(handle -> handle.createUpdate(MARK)
                    .bind("dismissed", dismissed)
                    .bind("feed", feed)
                    .bind("last", lastId)
                    .bind("kind", kind)
                    .bind("limit", AT_ONCE)
                    .execute());
            marked += changed;
        } while (changed == AT_ONCE);
        return marked;
    }

    public Counts counts(String feed) {
        return jdbi.withHandle(handle -> handle.select(COUNT, feed)
                .map((row, context) -> new Counts(row.getLong(1), row.getLong(2)))
                .one());
    }
}
