package io.twolane.scheduler.run;

import io.twolane.scheduler.store.StoreSession;
import java.util.List;

/** The one place where a run starts, whatever made it, so that {@code max_active_runs} holds for all. */
public final class RunAdmission {
    /** A cancelled run keeps its place until its processes are gone. Backfills come after everything else. */
    private static final String START = """
            WITH active AS (
                SELECT id FROM scheduler.run WHERE dag_id = :dag AND ended_at IS NULL AND state = 'running'
                UNION
                SELECT run FROM scheduler.live_attempt AS live
                WHERE (SELECT dag_id FROM scheduler.run WHERE id = live.run) = :dag
            ), queued AS (
                SELECT run.id, run.backfill_id,
                    row_number() OVER (
                        PARTITION BY run.backfill_id
                        ORDER BY CASE WHEN backfill.backwards THEN run.run_after END DESC, run.run_after, run.id
                    ) AS place,
                    backfill.max_active_runs AS most
                FROM scheduler.run LEFT JOIN scheduler.backfill ON backfill.id = run.backfill_id
                WHERE run.dag_id = :dag AND run.ended_at IS NULL AND run.state = 'queued'
                    AND run.run_after <= scheduler.clock() AND (run.requested OR :on)
                    AND backfill.paused IS NOT TRUE AND run.id NOT IN (SELECT id FROM active)
                    AND (SELECT state FROM scheduler.run AS previous WHERE id = run.waits_for) IS DISTINCT FROM 'queued'
            ), backfilling AS (
                SELECT backfill_id, count(*) AS runs FROM active JOIN scheduler.run USING (id) GROUP BY backfill_id
            ), chosen AS (
                SELECT id FROM queued LEFT JOIN backfilling USING (backfill_id)
                WHERE backfill_id IS NULL OR place + coalesce(runs, 0) <= most
                ORDER BY backfill_id NULLS FIRST, place
                LIMIT greatest(0, :most - (SELECT count(*) FROM active))
            )
            UPDATE scheduler.run SET state = 'running', started_at = scheduler.clock()
            WHERE id = ANY(ARRAY(SELECT id FROM chosen))
            RETURNING id
            """;

    private RunAdmission() {}

    /** Starts as many queued runs as there is room for. Returns whether any task became ready. */
    public static boolean admit(StoreSession session, LockedDag dag) {
        boolean ready = false;
        RunAdvancer.Result result;
        do {
            List<Long> started = session.query(START)
                    .bind("dag", dag.id())
                    .bind("on", dag.isOn())
                    .bind("most", dag.dag().maxActiveRuns())
                    .mapTo(Long.class)
                    .list();
            result = RunAdvancer.runs(session, started);
            ready |= result.ready();
        } while (!result.freedDags().isEmpty());
        return ready;
    }
}
