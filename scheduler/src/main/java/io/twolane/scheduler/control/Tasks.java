package io.twolane.scheduler.control;

import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.LockedRun;
import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The tasks of runs and their attempts. */
public final class Tasks {
    private static final String GRID = """
            SELECT run, task_id, state FROM scheduler.task WHERE run = ANY(:runs) AND map_index = -1
            ORDER BY run, position
            """;
    private static final String ITEM_COUNTS = """
            SELECT run, task_id, state, count(*) AS items FROM scheduler.task
            WHERE run = ANY(:runs) AND item IS NOT NULL AND state <> 'removed' GROUP BY run, task_id, state
            """;
    private static final String ATTEMPTS = """
            SELECT * FROM scheduler.attempt WHERE run = :run AND task_id = :task AND map_index = :index
            ORDER BY try_number
            """;
    private static final String NOTE =
            "UPDATE scheduler.task SET note = :note WHERE run = :run AND task_id = :task AND :index IN (-1, map_index)";

    private record Cell(long run, String taskId, TaskState state) {
        static Cell read(ResultRow row) throws SQLException {
            return new Cell(row.whole("run"), row.text("task_id"), row.word("state", TaskState.class));
        }
    }

    private final SchedulerStore store;

    public Tasks(SchedulerStore store) {
        this.store = store;
    }

    /** The items of a mapped task are listed in its place, once it has any. */
    public Page<TaskView> list(Selection selection) {
        return store.read(session -> TaskLists.instances(session, selection));
    }

    /** A run's tasks, each after those that it depends on. A mapped task is one entry. */
    public List<TaskView> ofRun(String dagId, String runId) {
        return store.read(session -> TaskLists.ofRun(session, Runs.get(session, dagId, runId)));
    }

    public TaskView get(String dagId, String runId, String taskId) {
        return get(dagId, runId, taskId, TaskKey.WHOLE);
    }

    public TaskView get(String dagId, String runId, String taskId, int mapIndex) {
        return store.read(session -> TaskLists.get(session, dagId, runId, taskId, mapIndex));
    }

    /** The states of the runs' tasks, by {@link RunView#key} and then by task id. */
    public Map<Long, Map<String, TaskState>> grid(List<RunView> runs) {
        Map<Long, Map<String, TaskState>> grid = new LinkedHashMap<>();
        store.read(session -> session.query(GRID)
                        .bindArray(
                                "runs",
                                Long.class,
                                runs.stream().map(RunView::key).toList())
                        .map(ResultRow.mapper(Cell::read))
                        .list())
                .forEach(cell -> grid.computeIfAbsent(cell.run, run -> new LinkedHashMap<>())
                        .put(cell.taskId, cell.state));
        return grid;
    }

    /** How many items of the runs' mapped tasks are in each state, by {@link RunView#key} and then by task id. */
    public Map<Long, Map<String, Map<TaskState, Integer>>> itemCounts(List<RunView> runs) {
        Map<Long, Map<String, Map<TaskState, Integer>>> counts = new LinkedHashMap<>();
        store.read(session -> session.query(ITEM_COUNTS)
                        .bindArray(
                                "runs",
                                Long.class,
                                runs.stream().map(RunView::key).toList())
                        .map(ResultRow.mapper(row -> Map.entry(Cell.read(row), row.integer("items"))))
                        .list())
                .forEach(count -> counts.computeIfAbsent(count.getKey().run, run -> new LinkedHashMap<>())
                        .computeIfAbsent(count.getKey().taskId, task -> new EnumMap<>(TaskState.class))
                        .put(count.getKey().state, count.getValue()));
        return counts;
    }

    public List<AttemptView> attempts(String dagId, String runId, String taskId) {
        return attempts(get(dagId, runId, taskId));
    }

    /** The attempts of a task or an item, oldest first. */
    public List<AttemptView> attempts(TaskView task) {
        return store.read(session -> attempts(session, task));
    }

    /** The tasks that an operation would touch. */
    public List<TaskView> preview(String dagId, List<String> runIds, TaskChoice choice) {
        return store.read(session -> runIds.stream()
                .map(runId -> Runs.get(session, dagId, runId))
                .flatMap(run -> ChosenTasks.of(session, run, choice).instances().stream())
                .toList());
    }

    /**
     * Makes tasks run again, stopping any that are running. Tasks after them that never ran because of them get another
     * chance too. Returns the chosen tasks as they now are.
     *
     * @param onLatestVersion whether the runs move to the DAG's current version
     */
    public List<TaskView> clear(
            String dagId, List<String> runIds, TaskChoice choice, boolean onLatestVersion, String user) {
        return change(dagId, runIds, choice, onLatestVersion, (run, keys) -> run.clear(keys, "cleared by " + user));
    }

    /** Makes tasks successes, failures or skipped, stopping any that are running, and lets their runs go on. */
    public List<TaskView> mark(String dagId, List<String> runIds, TaskChoice choice, TaskState state, String user) {
        if (!List.of(TaskState.SUCCESS, TaskState.FAILED, TaskState.SKIPPED).contains(state)) {
            throw SchedulerException.invalid("A task can be marked success, failed or skipped");
        }
        String reason = "marked " + state.word() + " by " + user;
        return change(dagId, runIds, choice, false, (run, keys) -> run.mark(keys, state, reason));
    }

    /** The note of a mapped task goes to all its items. */
    public void setNote(TaskView task, String note) {
        store.change(session -> {
            session.update(NOTE)
                    .bind("run", task.runKey())
                    .bind("task", task.taskId())
                    .bind("index", task.mapIndex())
                    .bind("note", StorableText.storable(note))
                    .execute();
            // A claim may have skipped the row while it was locked.
            session.signal(Channel.WORK);
        });
    }

    static List<AttemptView> attempts(StoreSession session, TaskView task) {
        return session.query(ATTEMPTS)
                .bind("run", task.runKey())
                .bind("index", task.mapIndex())
                .bind("task", task.taskId())
                .map(ResultRow.mapper(row -> new AttemptView(
                        row.whole("id"),
                        row.integer("try_number"),
                        row.word("state", TaskState.class),
                        row.text("worker"),
                        row.instant("started_at"),
                        row.instantOrNull("ended_at"),
                        row.textOrNull("reason"))))
                .list();
    }

    private List<TaskView> change(
            String dagId,
            List<String> runIds,
            TaskChoice choice,
            boolean onLatestVersion,
            BiConsumer<LockedRun, List<TaskKey>> change) {
        return store.inTransaction(session -> {
            LockedDag dag = Dags.lock(session, dagId);
            List<TaskView> changed = new ArrayList<>();
            for (String runId : runIds) {
                ChosenTasks chosen = ChosenTasks.of(session, Runs.get(session, dagId, runId), choice);
                List<TaskKey> keys = new ArrayList<>(chosen.keys());
                if (keys.isEmpty()) {
                    continue;
                }
                LockedRun locked = new LockedRun(session, chosen.run().key());
                if (onLatestVersion) {
                    locked.moveTo(dag.versionId());
                    keys = inVersion(keys, dag.dag().graph());
                }
                change.accept(locked, keys);
                changed.addAll(chosen.readAgain(session));
            }
            Dags.settle(session, dag);
            return changed;
        });
    }

    /** The items of a task that is no longer mapped stand for that task. */
    private static List<TaskKey> inVersion(List<TaskKey> keys, TaskGraph graph) {
        return keys.stream()
                .filter(key -> graph.has(key.taskId()))
                .map(key -> graph.task(key.taskId()).isMapped() ? key : TaskKey.whole(key.run(), key.taskId()))
                .distinct()
                .toList();
    }
}
