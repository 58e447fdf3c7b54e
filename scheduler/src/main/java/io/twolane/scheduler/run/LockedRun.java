package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.run.TaskRows.Row;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.StoreSession;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A run whose tasks no worker can end during this transaction, so that their states can be overruled. The caller holds
 * the DAG's lock, and calls {@link RunAdmission#admit} once it has made its changes. The key of a mapped task stands
 * for all its items too.
 */
public final class LockedRun {
    /** The time that the run had before it was stopped does not count towards its next timeout. */
    private static final String FORGET_STOP = """
            UPDATE scheduler.run SET stop = NULL, stopped_at = NULL, reason = NULL,
                started_at = CASE state WHEN 'running' THEN scheduler.clock() ELSE started_at END
            WHERE id = :run AND stop IS NOT NULL
            """;

    private static final String QUEUE_AGAIN = """
            UPDATE scheduler.run
            SET state = 'queued', requested = NOT service, reason = CASE WHEN stop IS NOT NULL THEN reason END,
                queued_at = scheduler.clock(), started_at = NULL, ended_at = NULL, waits_for = NULL
            WHERE id = :run AND ended_at IS NOT NULL
            """;

    private final StoreSession session;
    private final long run;

    public LockedRun(StoreSession session, long run) {
        this.session = session;
        this.run = run;
    }

    /** Makes the tasks run again, with all their retries. A mapped task reads its list again; an item keeps its value. */
    public void clear(Collection<TaskKey> keys, String reason) {
        TaskRows.reset(session, withItems(keys), reason);
        TaskRows.followItems(session, TaskRows.keys(TaskRows.tasks(session, run), follows(keys)));
        resumeAfter(keys);
    }

    /** Gives the tasks a final state, and lets the run go on from there. */
    public void mark(Collection<TaskKey> keys, TaskState state, String reason) {
        Set<TaskKey> named = new HashSet<>(keys);
        Predicate<Row> summed = follows(keys).or(task -> task.items() > 0 && named.contains(task.key()));
        List<TaskKey> mapped = TaskRows.keys(TaskRows.tasks(session, run), summed);
        TaskRows.end(session, withItems(keys), state, false, reason);
        TaskRows.followItems(session, mapped);
        resumeAfter(keys);
    }

    /** Queues an ended run again, with the tasks that never got their turn. */
    public void reopen() {
        resumeAfter(List.of());
    }

    /** Fails the run and the tasks that are under way, and skips the rest. */
    public void cancel(String reason) {
        RunStopping.stop(session, StoredRun.get(session, run), RunStop.CANCEL, reason);
    }

    /** As {@link #cancel}, but nobody asked for it, so the failure is announced. */
    public void timeOut(String reason) {
        RunStopping.stop(session, StoredRun.get(session, run), RunStop.TIMEOUT, reason);
    }

    /** Makes the run and all its tasks successes. */
    public void succeed(String reason) {
        RunStopping.stop(session, StoredRun.get(session, run), RunStop.MARK_SUCCESS, reason);
    }

    /** Ends a service's run, which is no failure. */
    void retire(String reason) {
        List<TaskKey> open = TaskRows.keys(
                TaskRows.tasks(session, run), task -> !task.state().isTerminal());
        TaskRows.end(session, open, TaskState.SUCCESS, false, reason);
        RunEnd.record(session, run, RunState.SUCCESS, reason);
    }

    /** Moves the run to another version of its DAG. Tasks that only the old one has are removed. */
    public void moveTo(long versionId) {
        RunTasks.move(session, StoredRun.get(session, run), versionId);
    }

    /**
     * What was decided from the old states of these tasks, and has not started, is decided again. So is every task that
     * never had its turn: a skip that a timeout or a cancel left would hide the failure before it. But to try only a
     * teardown task again does not take back the stop that came before it.
     */
    private void resumeAfter(Collection<TaskKey> keys) {
        StoredRun stored = StoredRun.get(session, run);
        TaskGraph graph = stored.dag().graph();
        Set<String> changed = keys.stream().map(TaskKey::taskId).collect(Collectors.toSet());
        Predicate<String> teardown = id -> graph.has(id) && graph.task(id).isTeardown();
        boolean staysStopped = stored.stop() != null
                && !changed.isEmpty()
                && changed.size() < graph.tasks().size()
                && changed.stream().allMatch(teardown);
        Set<String> downstream = new HashSet<>(graph.downstreamOf(changed));
        downstream.removeIf(teardown);
        Predicate<Row> undecided = row -> (row.derived() && !row.hadEmptyList())
                || (downstream.contains(row.id())
                        && (row.hadEmptyList()
                                || row.state() == TaskState.SCHEDULED
                                || (row.state() == TaskState.RUNNING && row.items() > 0)));
        List<Row> tasks = TaskRows.tasks(session, run).stream()
                .filter(task -> undecided.test(task) && (!staysStopped || teardown.test(task.id())))
                .toList();
        List<TaskKey> again = new ArrayList<>(TaskRows.keys(tasks, task -> true));
        List<String> mapped =
                tasks.stream().filter(task -> task.items() > 0).map(Row::id).toList();
        again.addAll(TaskRows.keys(TaskRows.items(session, run, mapped), undecided));
        TaskRows.reset(session, again, "a task before it was changed");
        if (!staysStopped) {
            session.update(FORGET_STOP).bind("run", run).execute();
        }
        session.update(QUEUE_AGAIN).bind("run", run).execute();
        RunAdvancer.runs(session, List.of(run));
    }

    /** Picks the mapped tasks that have had their turn, and of which these keys name single items. */
    private static Predicate<Row> follows(Collection<TaskKey> keys) {
        Set<String> ids =
                keys.stream().filter(TaskKey::isItem).map(TaskKey::taskId).collect(Collectors.toSet());
        return task -> ids.contains(task.id()) && task.state() != TaskState.NONE && !task.derived();
    }

    private Set<TaskKey> withItems(Collection<TaskKey> keys) {
        List<String> whole =
                keys.stream().filter(key -> !key.isItem()).map(TaskKey::taskId).toList();
        Set<TaskKey> all = new HashSet<>(keys);
        TaskRows.items(session, run, whole).forEach(item -> all.add(item.key()));
        return all;
    }
}
