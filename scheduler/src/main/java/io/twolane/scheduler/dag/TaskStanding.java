package io.twolane.scheduler.dag;

import io.twolane.scheduler.state.TaskState;
import java.util.Set;

/**
 * What a run's progress needs to know of one task.
 *
 * @param items the states that a mapped task's items are in
 * @param held whether a worker still has an attempt of it, perhaps one that was told to stop
 * @param begun whether it has had its turn since it was last cleared; known only for a teardown task
 */
public record TaskStanding(TaskState state, Set<TaskState> items, boolean held, boolean begun) {
    public static TaskStanding of(TaskState state) {
        return new TaskStanding(state, Set.of(), false, false);
    }

    public TaskStanding in(TaskState other) {
        return new TaskStanding(other, items, held, begun);
    }

    /** The state of a mapped task whose items are in these states. */
    public TaskState ofItems() {
        if (!items.stream().allMatch(TaskState::isTerminal)) {
            return TaskState.RUNNING;
        }
        if (items.stream().anyMatch(TaskState::isFailure)) {
            return TaskState.FAILED;
        }
        return items.contains(TaskState.SUCCESS) ? TaskState.SUCCESS : TaskState.SKIPPED;
    }
}
