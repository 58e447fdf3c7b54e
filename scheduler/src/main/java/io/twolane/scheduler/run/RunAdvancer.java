package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.RunProgress;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.dag.TaskStanding;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.StoreSession;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Moves running runs on through their graphs, and ends those that have nothing left to do. The caller holds the locks
 * of the runs' DAGs.
 */
final class RunAdvancer {
    /** Whether any task became ready, and the DAGs in which a run ended. */
    record Result(boolean ready, Set<String> freedDags) {}

    private record Unmet(TaskState state, String reason) {}

    private final StoreSession session;
    private final Set<ReadyTask> fresh = new LinkedHashSet<>();
    private final Set<String> freedDags = new HashSet<>();
    private final Map<TaskKey, TaskState> endedMapped = new HashMap<>();
    private boolean scheduled;

    RunAdvancer(StoreSession session) {
        this.session = session;
    }

    static Result runs(StoreSession session, Collection<Long> runs) {
        RunAdvancer advancer = new RunAdvancer(session);
        advancer.advance(runs);
        TaskRows.schedule(session, advancer.fresh.stream().map(ReadyTask::key).toList());
        return new Result(advancer.scheduled || !advancer.fresh.isEmpty(), advancer.freedDags);
    }

    void advance(Collection<Long> runs) {
        Collection<Long> open = runs;
        while (!open.isEmpty()) {
            List<Long> changed = new ArrayList<>();
            for (RunStanding standing : RunStanding.read(session, open)) {
                if (step(standing)) {
                    changed.add(standing.run().id());
                }
            }
            open = changed;
        }
    }

    /** The tasks that became ready. Their rows do not say so: the caller must claim or schedule each. */
    Set<ReadyTask> fresh() {
        return fresh;
    }

    Set<String> freedDags() {
        return freedDags;
    }

    /** The mapped tasks whose last item was found to have ended, with their states. */
    Map<TaskKey, TaskState> endedMapped() {
        return endedMapped;
    }

    /** Returns whether it changed the run in a way that needs another look. */
    private boolean step(RunStanding standing) {
        StoredRun run = standing.run();
        run.dag().graph().tasks().stream().filter(Task::isMapped).forEach(task -> followItems(standing, task));
        RunProgress progress = RunProgress.of(run.dag().graph(), standing.tasks());
        if (!progress.again().isEmpty()) {
            List<TaskKey> keys = new ArrayList<>();
            progress.again().forEach(id -> keys.add(TaskKey.whole(run.id(), id)));
            TaskRows.items(session, run.id(), progress.again()).forEach(item -> keys.add(item.key()));
            TaskRows.reset(session, keys, "a task before it runs again");
            return true;
        }
        boolean expanded = move(standing, progress.moves());
        if (progress.state().isTerminal()) {
            if (run.stop() == null) {
                RunEnd.complete(session, run.id(), progress);
            } else {
                run.stop().end(session, run.id(), String.valueOf(run.reason()), progress.failed());
            }
            freedDags.add(run.dag().id());
        }
        return expanded;
    }

    private void followItems(RunStanding run, Task task) {
        TaskStanding standing = run.of(task);
        TaskKey key = TaskKey.whole(run.run().id(), task.id());
        if (standing.state() != TaskState.RUNNING) {
            return;
        }
        if (standing.items().contains(TaskState.NONE)) {
            MappedTasks.scheduleCleared(session, key);
            scheduled = true;
        } else if (standing.ofItems().isTerminal()) {
            TaskState state = MappedTasks.end(session, key, standing);
            run.tasks().put(task.id(), standing.in(state));
            endedMapped.put(key, state);
        }
    }

    /** Returns whether a mapped task was given its items, or found to have none. */
    private boolean move(RunStanding standing, Map<String, TaskState> moves) {
        StoredRun run = standing.run();
        Map<Unmet, List<TaskKey>> unmet = new HashMap<>();
        long awaited = 0;
        boolean expanded = false;
        for (Map.Entry<String, TaskState> move : moves.entrySet()) {
            Task task = run.dag().graph().task(move.getKey());
            TaskKey key = TaskKey.whole(run.id(), task.id());
            if (move.getValue().isTerminal()) {
                Unmet why = new Unmet(
                        move.getValue(),
                        "its trigger rule " + task.triggerRule().word() + " was not met");
                unmet.computeIfAbsent(why, any -> new ArrayList<>()).add(key);
                if (!standing.of(task).items().isEmpty()) {
                    MappedTasks.endItems(session, key, why.state, why.reason);
                }
                continue;
            }
            Optional<PreviousRuns.Previous> previous =
                    task.flow().dependsOnPast() ? PreviousRuns.awaited(session, run, task.id()) : Optional.empty();
            if (previous.isPresent()) {
                awaited = previous.get().id();
                TaskRows.explain(
                        session,
                        key,
                        "waits for this task to succeed in the run "
                                + previous.get().runId());
            } else {
                start(run, task, standing.of(task).held());
                expanded |= task.isMapped();
            }
        }
        unmet.forEach((why, keys) -> TaskRows.end(session, keys, why.state, true, why.reason));
        PreviousRuns.setAwaited(session, run, awaited);
        return expanded;
    }

    private void start(StoredRun run, Task task, boolean held) {
        if (task.isMapped()) {
            ItemExpansion.expand(session, run, task);
            scheduled = true;
        } else if (held) {
            TaskRows.schedule(session, List.of(TaskKey.whole(run.id(), task.id())));
            scheduled = true;
        } else {
            fresh.add(ReadyTask.of(run.id(), run.dag().graph(), task));
        }
    }
}
