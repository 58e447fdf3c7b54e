package io.twolane.scheduler.dag;

import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.NONE;
import static io.twolane.scheduler.state.TaskState.SCHEDULED;
import static io.twolane.scheduler.state.TaskState.SKIPPED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static io.twolane.scheduler.state.TaskState.UPSTREAM_FAILED;

import io.twolane.scheduler.state.LowerCaseEnum;
import io.twolane.scheduler.state.TaskState;
import java.util.List;

/** When a task runs, given the tasks directly before it. The outcomes are Airflow's. */
public enum TriggerRule implements LowerCaseEnum {
    ALL_SUCCESS,
    ALL_FAILED,
    ALL_DONE,
    ALL_DONE_MIN_ONE_SUCCESS,
    ONE_SUCCESS,
    ONE_FAILED,
    ONE_DONE,
    NONE_FAILED,
    NONE_FAILED_MIN_ONE_SUCCESS,
    NONE_SKIPPED,
    ALL_SKIPPED,
    ALWAYS;

    /** The state that a waiting task moves to: scheduled, skipped, upstream failed, or none to go on waiting. */
    public TaskState decide(List<TaskState> upstream) {
        if (upstream.isEmpty()) {
            return SCHEDULED;
        }
        boolean success = upstream.contains(SUCCESS);
        boolean skipped = upstream.contains(SKIPPED);
        boolean failure = upstream.stream().anyMatch(TaskState::isFailure);
        boolean done = upstream.stream().allMatch(TaskState::isTerminal);
        TaskState runWhenDone = done ? SCHEDULED : NONE;
        TaskState skipWhenDone = done ? SKIPPED : NONE;
        return switch (this) {
            // A skip waits for the rest, or which of a skip and a failure came first would decide the run.
            case ALL_SUCCESS -> failure ? UPSTREAM_FAILED : skipped ? skipWhenDone : runWhenDone;
            case ALL_FAILED -> success || skipped ? SKIPPED : runWhenDone;
            case ALL_DONE -> runWhenDone;
            case ALL_DONE_MIN_ONE_SUCCESS -> !done ? NONE : skipped ? SKIPPED : success ? SCHEDULED : UPSTREAM_FAILED;
            case ONE_SUCCESS -> success ? SCHEDULED : done && failure ? UPSTREAM_FAILED : skipWhenDone;
            case ONE_FAILED -> failure ? SCHEDULED : skipWhenDone;
            case ONE_DONE -> success || upstream.contains(FAILED) ? SCHEDULED : skipWhenDone;
            case NONE_FAILED -> failure ? UPSTREAM_FAILED : runWhenDone;
            case NONE_FAILED_MIN_ONE_SUCCESS -> failure ? UPSTREAM_FAILED : success ? runWhenDone : skipWhenDone;
            case NONE_SKIPPED -> skipped ? SKIPPED : runWhenDone;
            case ALL_SKIPPED -> success || failure ? SKIPPED : runWhenDone;
            case ALWAYS -> SCHEDULED;
        };
    }
}
