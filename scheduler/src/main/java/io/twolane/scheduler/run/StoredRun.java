package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * What moving a run on needs to know of its row.
 *
 * @param dag the version that it runs
 * @param waitsFor the run whose task one of its own waits for, or 0
 */
record StoredRun(
        long id,
        Dag dag,
        RunState state,
        @Nullable RunStop stop,
        @Nullable String reason,
        long waitsFor) {
    static final String COLUMNS = "run.id, run.version_id, run.state, run.stop, run.reason, run.waits_for";

    private static final String ONE = "SELECT " + COLUMNS + " FROM scheduler.run WHERE id = :run";

    /** A run that gave way to the one before it is queued, but may have done work. */
    boolean hasBegun() {
        return state == RunState.RUNNING || (state == RunState.QUEUED && waitsFor != 0);
    }

    static StoredRun get(StoreSession session, long run) {
        return session.query(ONE)
                .bind("run", run)
                .map(ResultRow.mapper(row -> read(session, row)))
                .one();
    }

    static StoredRun read(StoreSession session, ResultRow row) throws SQLException {
        return new StoredRun(
                row.whole("id"),
                session.dag(row.whole("version_id")),
                row.word("state", RunState.class),
                row.textOrNull("stop") == null ? null : row.word("stop", RunStop.class),
                row.textOrNull("reason"),
                row.whole("waits_for"));
    }
}
