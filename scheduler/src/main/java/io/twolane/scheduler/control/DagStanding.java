package io.twolane.scheduler.control;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a DAG is doing, in few enough facts that those of every DAG can be read at once.
 *
 * @param running whether any of its runs is
 * @param lastRunAfter the {@code run_after} of its last run to start
 * @param failingRunId that run, if it has failed or is going on with a task that has failed or waits to retry
 */
public record DagStanding(
        Dag dag,
        boolean paused,
        boolean running,
        @Nullable Instant nextRunAfter,
        @Nullable Instant lastRunAfter,
        @Nullable String failingRunId) {

    /** A service that somebody has stopped is not failing, however it ended. */
    private static final String ALL = """
            SELECT dag.version_id, paused, next_run_after, started.run_after,
                EXISTS (
                    SELECT FROM scheduler.run WHERE run.dag_id = dag.dag_id AND ended_at IS NULL AND state = 'running'
                ) AS running,
                CASE WHEN dag.service AND paused THEN NULL
                     WHEN started.state = 'failed' THEN started.run_id
                     WHEN started.state = 'running' THEN (
                         SELECT started.run_id FROM scheduler.task
                         WHERE task.run = started.id AND task.state IN ('failed', 'up_for_retry') LIMIT 1)
                END AS failing_run_id
            FROM scheduler.dag LEFT JOIN LATERAL (
                SELECT id, run_id, state, run_after FROM scheduler.run
                WHERE run.dag_id = dag.dag_id AND state <> 'queued' ORDER BY run_after DESC, id DESC LIMIT 1
            ) AS started ON true
            WHERE NOT stale
            """;

    public boolean failing() {
        return failingRunId != null;
    }

    static List<DagStanding> readAll(StoreSession session) {
        return session.query(ALL)
                .map(ResultRow.mapper(row -> new DagStanding(
                        session.dag(row.whole("version_id")),
                        row.flag("paused"),
                        row.flag("running"),
                        row.instantOrNull("next_run_after"),
                        row.instantOrNull("run_after"),
                        row.textOrNull("failing_run_id"))))
                .list();
    }
}
