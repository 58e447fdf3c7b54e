package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.dag.TaskStanding;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SqlArray;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** A running run, and where each of its tasks stands. */
record RunStanding(StoredRun run, Map<String, TaskStanding> tasks) {
    private static final String STATES = """
            SELECT %s, tasks.* FROM scheduler.run, LATERAL (
                SELECT array_agg(task_id) AS ids, array_agg(state) AS states,
                    coalesce(array_agg(task_id) FILTER (WHERE attempt_state = 'running'), '{}') AS held
                FROM scheduler.task WHERE task.run = run.id AND map_index = -1
            ) AS tasks
            WHERE run.id = ANY(:runs) AND run.state = 'running'
            """.formatted(StoredRun.COLUMNS);

    /** Hops through the index from one state to the next, so the number of items costs nothing. */
    private static final String DETAILS = """
            SELECT given.id, whole.begun,
                EXISTS (SELECT FROM scheduler.live_attempt WHERE run = :run AND task_id = given.id) AS held,
                ARRAY(
                    WITH RECURSIVE seen (state) AS (
                        SELECT CAST('' AS text)
                        UNION ALL
                        SELECT (
                            SELECT state FROM scheduler.task
                            WHERE run = :run AND task_id = given.id AND item IS NOT NULL AND state > seen.state
                            ORDER BY state LIMIT 1)
                        FROM seen WHERE state IS NOT NULL
                    )
                    SELECT state FROM seen WHERE state NOT IN ('', 'removed')) AS items
            FROM unnest(:tasks) AS given (id), LATERAL (
                SELECT started_at IS NOT NULL OR state = 'scheduled' AS begun FROM scheduler.task
                WHERE run = :run AND map_index = -1 AND task_id = given.id OFFSET 0
            ) AS whole
            """;

    private static final Map<String, TaskState> BY_WORD =
            Arrays.stream(TaskState.values()).collect(Collectors.toMap(TaskState::word, state -> state));

    /** Leaves out the runs that are not running. */
    static List<RunStanding> read(StoreSession session, Collection<Long> runs) {
        List<RunStanding> standings = session.query(STATES)
                .bind("runs", SqlArray.longs(runs, run -> run))
                .map(ResultRow.mapper(row -> new RunStanding(StoredRun.read(session, row), states(row))))
                .list();
        standings.forEach(standing -> standing.addDetails(session));
        return standings;
    }

    TaskStanding of(Task task) {
        return tasks.getOrDefault(task.id(), TaskStanding.of(TaskState.NONE));
    }

    private static Map<String, TaskStanding> states(ResultRow row) throws SQLException {
        List<String> ids = row.texts("ids");
        List<String> words = row.texts("states");
        Set<String> held = Set.copyOf(row.texts("held"));
        Map<String, TaskStanding> tasks = new HashMap<>(ids.size() * 2);
        for (int i = 0; i < ids.size(); i++) {
            tasks.put(ids.get(i), new TaskStanding(state(words.get(i)), Set.of(), held.contains(ids.get(i)), false));
        }
        return tasks;
    }

    private void addDetails(StoreSession session) {
        List<String> special = run.dag().graph().tasks().stream()
                .filter(task -> task.isMapped() || task.isTeardown())
                .map(Task::id)
                .toList();
        if (special.isEmpty()) {
            return;
        }
        session.query(DETAILS)
                .bind("run", run.id())
                .bind("tasks", SqlArray.texts(special, id -> id))
                .map(ResultRow.mapper(row -> Map.entry(
                        row.text("id"),
                        new TaskStanding(
                                Objects.requireNonNull(tasks.get(row.text("id")))
                                        .state(),
                                row.texts("items").stream()
                                        .map(RunStanding::state)
                                        .collect(Collectors.toSet()),
                                row.flag("held"),
                                row.flag("begun")))))
                .forEach(task -> tasks.put(task.getKey(), task.getValue()));
    }

    private static TaskState state(String word) {
        return Objects.requireNonNull(BY_WORD.get(word), word);
    }
}
