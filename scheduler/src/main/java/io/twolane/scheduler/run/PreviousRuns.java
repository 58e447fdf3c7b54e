package io.twolane.scheduler.run;

import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** What {@code depends_on_past} needs: the same task in the run before. */
final class PreviousRuns {
    /**
     * As in Airflow, a backfill looks only at its own runs, and a catchup ignores manual ones. A task that a cancel or
     * a timeout skipped has not done its work.
     */
    private static final String UNFINISHED = """
            SELECT previous.id, previous.run_id FROM scheduler.run AS this, LATERAL (
                SELECT id, run_id, CASE WHEN stop <> 'mark_success' THEN stopped_at END AS stopped_at FROM scheduler.run
                WHERE dag_id = this.dag_id AND (data_interval_start, id) < (this.data_interval_start, this.id)
                    AND (this.backfill_id IS NULL OR backfill_id = this.backfill_id)
                    AND NOT (:catchup AND type = 'manual')
                ORDER BY data_interval_start DESC, id DESC LIMIT 1
            ) AS previous
            WHERE this.id = :run AND EXISTS (
                SELECT FROM scheduler.task WHERE run = previous.id AND map_index = -1 AND task_id = :task
                    AND (state NOT IN ('success', 'skipped', 'removed') OR derived AND ended_at >= previous.stopped_at))
            """;

    private static final String WAIT = "UPDATE scheduler.run SET waits_for = nullif(:previous, 0) WHERE id = :run";
    private static final String WAITING = """
            SELECT id FROM scheduler.run
            WHERE dag_id = :dag AND ended_at IS NULL AND state = 'running' AND waits_for IS NOT NULL
            """;

    /** Otherwise, with {@code max_active_runs} reached, each of the two runs would wait for the other for ever. */
    private static final String GIVE_WAY = """
            UPDATE scheduler.run AS this SET state = 'queued', requested = true, started_at = NULL
            WHERE id = ANY(:runs) AND state = 'running'
                AND EXISTS (SELECT FROM scheduler.run WHERE id = this.waits_for AND state = 'queued')
                AND NOT EXISTS (
                    SELECT FROM scheduler.task
                    WHERE run = this.id AND map_index = -1 AND (state = 'running' OR ready_at IS NOT NULL))
            """;

    record Previous(long id, String runId) {}

    private PreviousRuns() {}

    /** The run before, if the task has yet to succeed there. */
    static Optional<Previous> awaited(StoreSession session, StoredRun run, String taskId) {
        return session.query(UNFINISHED)
                .bind("run", run.id())
                .bind("task", taskId)
                .bind("catchup", run.dag().catchup())
                .map(ResultRow.mapper(row -> new Previous(row.whole("id"), row.text("run_id"))))
                .findOne();
    }

    /** With 0, the run waits for none. */
    static void setAwaited(StoreSession session, StoredRun run, long previous) {
        if (run.waitsFor() != previous) {
            session.update(WAIT)
                    .bind("run", run.id())
                    .bind("previous", previous)
                    .execute();
        }
    }

    /** The runs that wait for one of these. */
    static List<Long> waitingFor(StoreSession session, LockedDag dag, Collection<Long> runs) {
        return session.query(WAITING + " AND waits_for = ANY(:runs)")
                .bind("dag", dag.id())
                .bindArray("runs", Long.class, runs)
                .mapTo(Long.class)
                .list();
    }

    /** Looks again for every run that waits, since the run before may have been changed, deleted or newly made. */
    static void review(StoreSession session, LockedDag dag) {
        List<Long> waiting =
                session.query(WAITING).bind("dag", dag.id()).mapTo(Long.class).list();
        if (!waiting.isEmpty()) {
            if (RunAdvancer.runs(session, waiting).ready()) {
                session.signal(Channel.WORK);
            }
            session.update(GIVE_WAY).bindArray("runs", Long.class, waiting).execute();
        }
    }
}
