package io.twolane.serving.sql;

import io.twolane.database.Database;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Queries that wait, run or have ended. A worker stops one as soon as its row no longer says that it is running. */
public final class SqlQueue {
    /** Signalled at every change but a claim and a heartbeat. */
    public static final String CHANNEL = "twolane_sql";

    private static final String SUBMIT = """
            INSERT INTO serving.sql_query (id, caller, sql, most_rows, most_bytes, local_times, deadline)
            VALUES (?, ?, ?, ?, nullif(?, 0), ?, now() + ? * interval '1 ms') ON CONFLICT DO NOTHING""";

    /** These were left by a server that died while it waited. */
    private static final String SWEEP = "DELETE FROM serving.sql_query WHERE deadline < now() - interval '1 minute'";

    private static final String PROGRESS = """
            SELECT CASE WHEN state = 'RUNNING' AND heartbeat_at < now() - interval '15 seconds' THEN 'LOST'
                        ELSE state END AS state,
                   coalesce(outcome, '') AS outcome
            FROM serving.sql_query WHERE id = ?""";

    private static final String REMOVE = "DELETE FROM serving.sql_query WHERE id = ?";

    private static final String CANCEL = """
            UPDATE serving.sql_query SET state = 'FAILED', outcome = 'the query was cancelled'
            WHERE id = ? AND (caller = ? OR ?) AND state IN ('WAITING', 'RUNNING')""";

    private static final String CLAIM = """
            UPDATE serving.sql_query SET state = 'RUNNING', heartbeat_at = now()
            WHERE id = (SELECT id FROM serving.sql_query WHERE state = 'WAITING' AND deadline > now()
                        ORDER BY submitted_at LIMIT 1 FOR UPDATE SKIP LOCKED)
            RETURNING id, sql, most_rows, most_bytes, local_times""";

    private static final String HEARTBEAT = """
            UPDATE serving.sql_query SET heartbeat_at = now()
            WHERE id = ANY(:ids) AND state = 'RUNNING' AND deadline > now() RETURNING id""";

    private static final String FINISH =
            "UPDATE serving.sql_query SET state = ?, outcome = ? WHERE id = ? AND state = 'RUNNING' AND deadline > now()";

    public enum State {
        WAITING,
        RUNNING,
        DONE,
        FAILED,
        /** Its worker or its row has gone. */
        LOST;

        public boolean hasEnded() {
            return this != WAITING && this != RUNNING;
        }
    }

    /**
     * A query to run.
     *
     * @param maxBytes above zero for a download, which has all the rows or fails; its outcome is a {@link SqlDownload}
     * @param localTimes whether a download's times are in the zone of the query
     */
    public record Query(UUID id, String sql, int maxRows, long maxBytes, boolean localTimes) {
        public Query(UUID id, String sql, int maxRows) {
            this(id, sql, maxRows, 0, false);
        }

        public boolean isDownload() {
            return maxBytes > 0;
        }
    }

    /** The outcome is the answer as JSON once the query is done, and the reason if it failed. */
    public record Progress(State state, String outcome) {}

    private final Jdbi jdbi;

    public SqlQueue(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** False if a query with this id is there already. */
    public boolean submit(Query query, String caller, Duration timeLimit) {
        return jdbi.inTransaction(handle -> {
            handle.execute(SWEEP);
            return change(
                    handle,
                    SUBMIT,
                    query.id(),
                    caller,
                    query.sql(),
                    query.maxRows(),
                    query.maxBytes(),
                    query.localTimes(),
                    timeLimit.toMillis());
        });
    }

    public Progress progress(UUID id) {
        return jdbi.withHandle(handle -> handle.select(PROGRESS, id)
                        .map((row, context) ->
                                new Progress(State.valueOf(row.getString("state")), row.getString("outcome")))
                        .findOne())
                .orElse(new Progress(State.LOST, ""));
    }

    public void remove(UUID id) {
        jdbi.useTransaction(handle -> change(handle, REMOVE, id));
    }

    /** False if no such query is waiting or running for this caller. */
    public boolean cancel(UUID id, String caller, boolean anyones) {
        return jdbi.inTransaction(handle -> change(handle, CANCEL, id, caller, anyones));
    }

    public Optional<Query> claim() {
        return jdbi.withHandle(handle -> handle.createQuery(CLAIM)
                .map((row, context) -> new Query(
                        row.getObject("id", UUID.class),
                        row.getString("sql"),
                        row.getInt("most_rows"),
                        row.getLong("most_bytes"),
                        row.getBoolean("local_times")))
                .findOne());
    }

    /** Gives those of the queries that are still wanted. */
    public List<UUID> heartbeat(Collection<UUID> ids) {
        return jdbi.withHandle(handle -> handle.createQuery(HEARTBEAT)
                .bindArray("ids", UUID.class, ids)
                .mapTo(UUID.class)
                .list());
    }

    /** The first outcome counts. */
    public void finish(UUID id, State state, String outcome) {
        jdbi.useTransaction(handle -> change(handle, FINISH, state.name(), outcome.replace('\0', ' '), id));
    }

    private static boolean change(Handle handle, String statement, Object... arguments) {
        Database.signal(handle, CHANNEL);
        return handle.execute(statement, arguments) == 1;
    }
}
