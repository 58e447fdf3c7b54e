package io.twolane.serving.file;

import io.twolane.serving.ledger.RecordCounts;
import io.twolane.serving.view.Days;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** The state of each history file. */
public final class HistoryFiles {
    private static final String OF_FEED = """
            SELECT f.*, coalesce(u.size, f.size) AS shown_size
            FROM serving.history_file f LEFT JOIN serving.upload u ON u.id = f.upload
            WHERE feed = ?""";
    private static final String LIST = OF_FEED + " ORDER BY requested_at NULLS FIRST, name";
    private static final String ONE = OF_FEED + " AND name = ?";
    private static final String RETRACT = """
            UPDATE serving.history_file SET retract = true, upload = NULL, requested_at = now(), updated_at = now()
            WHERE feed = ? AND name = ? AND (state <> 'RETRACTED' OR upload IS NOT NULL)""";
    private static final String NEXT_LOADS = "SELECT nextval('serving.load_id') FROM generate_series(1, ?) ORDER BY 1";

    /** The new revision makes a load that is under way start again, with this count in hand. */
    private static final String COUNT_PURGED = """
            UPDATE serving.history_file f SET purged = purged + gone.rows, revision = revision + 1
            FROM unnest(:loads, :rows) AS gone (load, rows) WHERE feed = :feed AND f.load = gone.load""";

    private final Jdbi jdbi;

    public HistoryFiles(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** In the order in which they were uploaded, after those of the folder. */
    public List<HistoryFile> list(String feed) {
        return jdbi.withHandle(handle ->
                handle.select(LIST, feed).map((row, context) -> file(row)).list());
    }

    public Optional<HistoryFile> find(String feed, String name) {
        return jdbi.withHandle(handle ->
                handle.select(ONE, feed, name).map((row, context) -> file(row)).findOne());
    }

    /** Asks the next batch run to remove the file's rows. False if no such file is loaded or waiting. */
    public boolean retract(String feed, String name) {
        return jdbi.withHandle(handle -> handle.execute(RETRACT, feed, name)) == 1;
    }

    /** New numbers for so many loads, in rising order. */
    public List<Long> nextLoads(int count) {
        return jdbi.withHandle(
                handle -> handle.select(NEXT_LOADS, count).mapTo(Long.class).list());
    }

    /** Stores outcomes in the transaction that commits their rows, unless another run has settled one of the files. */
    public static void settle(Handle handle, String feed, List<FileOutcome> outcomes) {
        new FileSettlement(handle, feed, outcomes).store();
    }

    /** Called in the transaction that purges these numbers of rows, by load. */
    public static void countPurged(Handle handle, String feed, Map<Long, Long> rowsByLoad) {
        handle.createUpdate(COUNT_PURGED)
                .bind("feed", feed)
                .bindArray("loads", Long.class, rowsByLoad.keySet())
                .bindArray("rows", Long.class, rowsByLoad.values())
                .execute();
    }

    private static HistoryFile file(ResultSet row) throws SQLException {
        String digest = row.getString("digest");
        String storedAt = row.getString("stored_at");
        Timestamp requestedAt = row.getTimestamp("requested_at");
        return new HistoryFile(
                row.getString("name"),
                row.getInt("revision"),
                FileState.valueOf(row.getString("state")),
                row.getString("detail"),
                row.getLong("shown_size"),
                row.getTimestamp("updated_at").toInstant(),
                row.getObject("upload", Long.class),
                row.getBoolean("retract"),
                requestedAt == null ? null : requestedAt.toInstant(),
                row.getString("folder_stamp"),
                digest == null
                        ? null
                        : new ContentVersion(
                                row.getLong("size"),
                                digest,
                                storedAt == null ? null : new StoredCopy(storedAt, row.getLong("stored_offset")),
                                row.getString("rules"),
                                row.getTimestamp("received_at").toInstant()),
                row.getObject("load", Long.class),
                row.getString("loaded_digest"),
                new Days(List.of((Integer[]) row.getArray("days").getArray())),
                new RecordCounts(row.getLong("accepted"), row.getLong("filtered"), row.getLong("rejected")),
                row.getLong("purged"));
    }
}
