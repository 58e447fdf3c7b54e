package io.twolane.scheduler.control;

import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** How the scheduler itself is doing, for health checks and metrics. */
public final class SchedulerStatus {
    private static final String WORKERS = """
            SELECT name, slots, worker.started_at, heartbeat_at, count(pool) AS busy, count(id) - count(pool) AS services
            FROM scheduler.worker LEFT JOIN scheduler.live_attempt ON live_attempt.worker = name
            WHERE worker.lease_until > scheduler.clock() GROUP BY name ORDER BY name
            """;
    private static final String SERVER = """
            SELECT heartbeat_at FROM scheduler.server WHERE lease_until > scheduler.clock()
            ORDER BY heartbeat_at DESC LIMIT 1
            """;
    private static final String OUTCOMES = "SELECT * FROM scheduler.outcome ORDER BY dag_id, type, state";
    private static final String TASK_COUNTS = """
            SELECT task.state, count(*) AS tasks FROM scheduler.run JOIN scheduler.task ON task.run = run.id
            WHERE run.ended_at IS NULL AND task.items = 0 GROUP BY task.state
            """;

    /** A live worker, with how many of its slots are in use and how many services it runs beside them. */
    public record WorkerView(String name, int slots, int busy, int services, Instant startedAt, Instant heartbeatAt) {}

    /** How many attempts have ever ended in a state, and how long they ran in all. Neither figure ever falls. */
    public record OutcomeTotal(String dagId, String type, TaskState state, long attempts, double seconds) {}

    private final SchedulerStore store;

    public SchedulerStatus(SchedulerStore store) {
        this.store = store;
    }

    public List<WorkerView> workers() {
        return list(
                WORKERS,
                row -> new WorkerView(
                        row.text("name"),
                        row.integer("slots"),
                        row.integer("busy"),
                        row.integer("services"),
                        row.instant("started_at"),
                        row.instant("heartbeat_at")));
    }

    /** Empty when no server is live and has loaded its DAGs. */
    public Optional<Instant> lastServerHeartbeat() {
        return list(SERVER, row -> row.instant("heartbeat_at")).stream().findFirst();
    }

    public List<OutcomeTotal> outcomes() {
        return list(
                OUTCOMES,
                row -> new OutcomeTotal(
                        row.text("dag_id"),
                        row.text("type"),
                        row.word("state", TaskState.class),
                        row.whole("attempts"),
                        row.number("seconds")));
    }

    /** How many tasks of unfinished runs are in each state. */
    public Map<TaskState, Long> taskCounts() {
        return list(TASK_COUNTS, row -> Map.entry(row.word("state", TaskState.class), row.whole("tasks"))).stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private <T> List<T> list(String sql, ResultRow.Reader<T> reader) {
        return store.read(
                session -> session.query(sql).map(ResultRow.mapper(reader)).list());
    }
}
