package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.ScheduleCursor;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SqlArray;
import io.twolane.scheduler.store.StoreSession;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A DAG whose row this transaction has locked, and so whose runs and tasks it may change. */
public record LockedDag(Dag dag, long versionId, boolean paused, boolean stale, ScheduleCursor cursor) {
    /** NO KEY lets others insert rows that refer to the DAG, as its leader does when it queues a run. */
    private static final String LOCK = """
            SELECT version_id, paused, stale, scheduled_since, scheduled_through
            FROM scheduler.dag WHERE dag_id = ANY(:ids) ORDER BY dag_id FOR NO KEY UPDATE
            """;

    public static Optional<LockedDag> lock(StoreSession session, String dagId) {
        return lock(session, List.of(dagId)).stream().findFirst();
    }

    public static List<LockedDag> lock(StoreSession session, Collection<String> dagIds) {
        return session.query(LOCK)
                .bind("ids", SqlArray.texts(dagIds, id -> id))
                .map(ResultRow.mapper(row -> new LockedDag(
                        session.dag(row.whole("version_id")),
                        row.whole("version_id"),
                        row.flag("paused"),
                        row.flag("stale"),
                        new ScheduleCursor(row.instant("scheduled_since"), row.instantOrNull("scheduled_through")))))
                .list();
    }

    public String id() {
        return dag.id();
    }

    /** Whether its schedule or service should be running. */
    public boolean isOn() {
        return !paused && !stale;
    }
}
