package io.twolane.scheduler.server;

import io.twolane.scheduler.store.SchedulerStore;
import java.util.List;

/** Deletes what is too old to matter. Tasks, attempts and logs go with their run. */
final class Retention {
    private static final int BATCH = 200;

    /** A DAG's latest run stays whatever its age, and a service keeps only its last few. */
    private static final String RUNS = """
            DELETE FROM scheduler.run WHERE id IN (
                SELECT id FROM scheduler.run
                WHERE ended_at IS NOT NULL
                    AND id NOT IN (SELECT run FROM scheduler.live_attempt)
                    AND id IN (
                        SELECT old.id FROM scheduler.dag, LATERAL (
                            SELECT id, ended_at, service, row_number() OVER (ORDER BY run_after DESC, id DESC) AS place
                            FROM scheduler.run WHERE run.dag_id = dag.dag_id
                        ) AS old
                        WHERE place > 1 AND old.ended_at < scheduler.clock() - retention OR old.service AND place > 10)
                LIMIT %d
                FOR UPDATE SKIP LOCKED)
            """.formatted(BATCH);

    private static final String SERVICE_ATTEMPTS = """
            WITH old AS (
                DELETE FROM scheduler.past_attempt AS past USING scheduler.run, scheduler.task
                WHERE run.service AND past.run = run.id AND task.run = run.id AND task.task_id = past.task_id
                    AND past.try_number <= task.try_number - 20
                RETURNING past.id
            )
            DELETE FROM scheduler.log_chunk WHERE attempt_id IN (TABLE old)
            """;
    private static final String VERSIONS = """
            DELETE FROM scheduler.dag_version AS version USING scheduler.dag
            WHERE dag.dag_id = version.dag_id AND version.id <> dag.version_id
                AND version.created_at < scheduler.clock() - dag.retention
                AND NOT EXISTS (SELECT FROM scheduler.run WHERE run.version_id = version.id)
            """;
    private static final String BACKFILLS = """
            DELETE FROM scheduler.backfill USING scheduler.dag
            WHERE dag.dag_id = backfill.dag_id AND backfill.updated_at < scheduler.clock() - dag.retention
                AND NOT EXISTS (SELECT FROM scheduler.run WHERE run.backfill_id = backfill.id)
            """;
    private static final String WORKERS =
            "DELETE FROM scheduler.worker WHERE lease_until < scheduler.clock() - interval '1 hour'";
    private static final String SERVERS =
            "DELETE FROM scheduler.server WHERE lease_until < scheduler.clock() - interval '1 hour'";

    private final SchedulerStore store;

    Retention(SchedulerStore store) {
        this.store = store;
    }

    void sweep() {
        int deleted;
        do {
            deleted = execute(RUNS);
        } while (deleted == BATCH);
        List.of(SERVICE_ATTEMPTS, VERSIONS, BACKFILLS, WORKERS, SERVERS).forEach(this::execute);
    }

    private int execute(String sql) {
        return store.withAutoCommit(session -> session.update(sql).execute());
    }
}
