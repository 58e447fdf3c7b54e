package io.twolane.scheduler.dag;

import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What follows from the states of a run's tasks.
 *
 * @param moves the new states of the waiting tasks that can now be decided
 * @param again the teardown tasks that have had their turn, and need another because a task before them runs again
 * @param state running until every task has ended; then failed if one of the last tasks failed, as in Airflow
 * @param failed the tasks that failed themselves
 */
public record RunProgress(Map<String, TaskState> moves, List<String> again, RunState state, List<String> failed) {
    private static final TaskStanding WAITING = TaskStanding.of(TaskState.NONE);

    public static RunProgress of(TaskGraph graph, Map<String, TaskStanding> before) {
        Map<String, TaskStanding> standings = new HashMap<>(before);
        Map<String, TaskState> moves = new LinkedHashMap<>();
        List<String> again = new ArrayList<>();
        List<String> failed = new ArrayList<>();
        // Each of these also has every task that comes after one of its tasks.
        Set<String> unfinished = new HashSet<>();
        Set<String> held = new HashSet<>();
        boolean done = true;
        boolean runFailed = false;
        for (Task task : graph.tasks()) {
            TaskStanding standing = standings.getOrDefault(task.id(), WAITING);
            boolean afterUnfinished = isAfterAny(task, unfinished);
            boolean afterHeld = isAfterAny(task, held);
            if (task.isTeardown() && (afterUnfinished || afterHeld)) {
                if (afterUnfinished && standing.begun()) {
                    again.add(task.id());
                    standing = WAITING;
                }
            } else if (standing.state() == TaskState.NONE) {
                TaskState state = decide(graph, task, standings);
                if (state != TaskState.NONE) {
                    standing = new TaskStanding(state, Set.of(), standing.held(), false);
                    moves.put(task.id(), state);
                }
            }
            standings.put(task.id(), standing);
            TaskState state = standing.state();
            if (graph.hasTeardown() && (afterUnfinished || !state.isTerminal())) {
                unfinished.add(task.id());
            }
            if (graph.hasTeardown() && (afterHeld || standing.held())) {
                held.add(task.id());
            }
            if (state == TaskState.FAILED) {
                failed.add(task.id());
            }
            done &= state.isTerminal();
            runFailed |= state.isFailure() && graph.decidesRun(task);
        }
        RunState ended = runFailed ? RunState.FAILED : RunState.SUCCESS;
        return new RunProgress(moves, again, done ? ended : RunState.RUNNING, failed);
    }

    private static TaskState decide(TaskGraph graph, Task task, Map<String, TaskStanding> standings) {
        List<TaskState> upstream = new ArrayList<>();
        for (String id : task.after()) {
            TaskStanding standing = standings.getOrDefault(id, WAITING);
            upstream.add(standing.state());
            // Each item counts as a task of its own, as in Airflow. Those of a task that waits are an earlier list's.
            if (standing.state() != TaskState.NONE) {
                upstream.addAll(standing.items());
            }
        }
        TaskState state = task.triggerRule().decide(upstream);
        if (state != TaskState.SCHEDULED || !task.isMapped()) {
            return state;
        }
        return withList(graph.listSources(task).stream()
                .map(id -> standings.getOrDefault(id, WAITING))
                .toList());
    }

    /** Whatever its trigger rule, a mapped task needs the task that gives its list to have succeeded, if only in part. */
    private static TaskState withList(List<TaskStanding> sources) {
        List<TaskState> states = sources.stream()
                .map(source -> source.state().isTerminal() && source.items().contains(TaskState.SUCCESS)
                        ? TaskState.SUCCESS
                        : source.state())
                .toList();
        return states.stream().allMatch(TaskState::isTerminal)
                ? TriggerRule.ONE_SUCCESS.decide(states)
                : TaskState.NONE;
    }

    private static boolean isAfterAny(Task task, Set<String> others) {
        return !others.isEmpty() && task.after().stream().anyMatch(others::contains);
    }
}
