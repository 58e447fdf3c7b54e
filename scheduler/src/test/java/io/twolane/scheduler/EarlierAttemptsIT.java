package io.twolane.scheduler;

import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.AttemptView;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.dag.NoticeEvent;
import java.nio.file.Path;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A database from when every attempt had a row of its own, stopped in the middle of a run. */
class EarlierAttemptsIT {
    private static final String STORED = """
            INSERT INTO scheduler.dag_version (dag_id, number, file, source) VALUES ('old', 1, 'dags/old.yaml',
                'tasks: {done: {type: noop}, held: {type: noop}, waiting: {type: gate, when: at noon!, on_failure: ignore}}');
            INSERT INTO scheduler.dag VALUES ('old', 1, false, false, false, false, ' UTC', '{}', '{}', '30d');
            INSERT INTO scheduler.run (dag_id, run_id, version_id, type, service, state, requested,
                data_interval_start, data_interval_end, run_after, conf, started_at)
            VALUES ('old', 'r', 1, 'manual', false, 'running', true, now(), now(), now(), '{}', now());
            INSERT INTO scheduler.task
                (run, task_id, position, type, pool, priority, state, ready_at, attempt_id, try_number, started_at, worker)
            VALUES (1, 'done', 1, 'noop', 'default_pool', 1, 'success', NULL, NULL, 1, now(), 'w'),
                (1, 'held', 2, 'noop', 'default_pool', 1, 'running', NULL, 2, 1, now(), 'w'),
                (1, 'waiting', 3, 'gate', 'default_pool', 1, 'up_for_reschedule', now(), NULL, 1, now(), 'w');
            INSERT INTO scheduler.attempt
                (id, run, dag_id, task_id, try_number, type, pool, worker, state, lease_until, started_at, ended_at)
            SELECT nextval('scheduler.attempt_id'), 1, 'old', task_id, 1, type, pool, worker, state, now(), now(),
                CASE WHEN state <> 'running' THEN now() END
            FROM scheduler.task ORDER BY position;
            INSERT INTO scheduler.log_chunk VALUES (1, 0, 4, 'done'), (2, 0, 4, 'held'), (3, 0, 4, 'wait');
            """;

    private static final String TOLD = "tasks: {a: {type: noop, on_failure: {email: desk@example.org}}}";

    @Test
    void theRunGoesOnAndKeepsItsTriesAndLogs(@TempDir Path folder) {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.execute("DROP SCHEMA scheduler CASCADE");
            Flyway.configure()
                    .dataSource(cluster.database.dataSource())
                    .schemas("scheduler")
                    .locations("classpath:db/scheduler")
                    .target("1")
                    .load()
                    .migrate();
            cluster.execute(STORED);
            cluster.write("dags/told.yaml", TOLD);
            cluster.execute("""
                    INSERT INTO scheduler.dag_version (dag_id, number, file, source)
                    VALUES ('told', 1, 'dags/told.yaml', '%s');
                    INSERT INTO scheduler.dag VALUES ('told', 2, false, false, false, false, ' UTC', '{}', '{}', '30d')
                    """.formatted(TOLD));
            cluster.gate.pass("old", 1);

            RunView run = cluster.start().scheduler.runs().get("old", "r");

            cluster.awaitSuccess(run);
            assertThat(cluster.trigger("told")
                            .version()
                            .dag()
                            .recipients("a", NoticeEvent.FAILURE)
                            .all())
                    .hasSize(1);
            assertThat(cluster.log(run, "done")).startsWith("done\n");
            assertThat(cluster.attempts(run, "held"))
                    .extracting(AttemptView::state)
                    .containsExactly(FAILED, SUCCESS);
            assertThat(cluster.scheduler
                            .logs()
                            .readAll("old", "r", "held", 1, 0)
                            .text())
                    .startsWith("held\n")
                    .contains("stopped answering");
            assertThat(cluster.attempts(run, "waiting"))
                    .extracting(AttemptView::state)
                    .containsExactly(SUCCESS);
            cluster.scheduler.runs().delete("old", "r");
            assertThat(cluster.count("SELECT count(*) FROM scheduler.log_chunk"))
                    .isZero();
        }
    }
}
