package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.run.TaskRows.Row;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Ends a run's tasks before their time. The first stop of a running run spares its teardown tasks; a second does not. */
final class RunStopping {
    private static final String STOP = """
            UPDATE scheduler.run
            SET stop = :stop, reason = :reason, stopped_at = coalesce(stopped_at, scheduler.clock()), waits_for = NULL
            WHERE id = :run
            """;

    private RunStopping() {}

    static void stop(StoreSession session, StoredRun run, RunStop stop, String reason) {
        boolean unchanged = stop == RunStop.MARK_SUCCESS && run.state() == RunState.SUCCESS;
        // A timeout that comes after another stop only ends the teardown tasks, and the run ends as it was told to.
        RunStop earlier = stop == RunStop.TIMEOUT ? run.stop() : null;
        if (!unchanged && earlier == null) {
            session.update(STOP)
                    .bind("run", run.id())
                    .bind("stop", stop.word())
                    .bind("reason", StorableText.reason(reason))
                    .execute();
        }
        TaskGraph graph = run.dag().graph();
        List<Row> tasks = TaskRows.tasks(session, run.id());
        boolean sparing = run.stop() == null && run.hasBegun();
        Predicate<Row> spared = task ->
                sparing && !task.state().isTerminal() && graph.task(task.id()).isTeardown();
        List<String> failed = endTasks(
                session, run.id(), tasks.stream().filter(spared.negate()).toList(), stop, reason);
        if (tasks.stream().anyMatch(spared)) {
            RunAdvancer.runs(session, List.of(run.id()));
            session.signal(Channel.WORK);
        } else if (earlier != null) {
            RunAdvancer.runs(session, List.of(run.id()));
        } else if (!unchanged) {
            stop.end(session, run.id(), reason, failed);
        }
    }

    /** Returns the tasks that it failed. */
    private static List<String> endTasks(StoreSession session, long run, List<Row> tasks, RunStop stop, String reason) {
        List<Row> mapped = tasks.stream().filter(task -> task.items() > 0).toList();
        List<Row> rows = Stream.concat(
                        tasks.stream(),
                        TaskRows.items(
                                session, run, mapped.stream().map(Row::id).toList())
                                .stream())
                .toList();
        Set<String> underWay = tasks.stream()
                .filter(task -> !task.state().isTerminal() && task.state() != TaskState.NONE)
                .map(Row::id)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        List<Row> open = rows.stream().filter(row -> !row.state().isTerminal()).toList();
        if (stop == RunStop.MARK_SUCCESS) {
            List<TaskKey> unsuccessful = TaskRows.keys(
                    rows, row -> !row.state().isTerminal() || row.state().isFailure());
            TaskRows.end(session, unsuccessful, TaskState.SUCCESS, false, reason);
        } else {
            Predicate<Row> begun = row -> row.state() != TaskState.NONE || underWay.contains(row.id());
            TaskRows.end(session, TaskRows.keys(open, begun), TaskState.FAILED, false, reason);
            TaskRows.end(session, TaskRows.keys(open, begun.negate()), TaskState.SKIPPED, true, reason);
        }
        // A teardown task needs the values of the items that did succeed.
        TaskRows.keys(mapped, task -> underWay.contains(task.id())).forEach(key -> ItemValues.gather(session, key));
        return List.copyOf(underWay);
    }
}
