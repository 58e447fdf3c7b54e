package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Retries;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.task.Outcome;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the end of an attempt makes of its task.
 *
 * @param delay how long until the task can be claimed again, if its state is not final
 */
record Verdict(
        TaskState attemptState,
        TaskState taskState,
        Duration delay,
        Tally tally,
        @Nullable String reason) {
    /** Beyond this many, it is likely the task that kills its workers, and each loss counts as its own failure. */
    static final int FREE_LOSSES = 3;

    /** A task that is {@code supervised} belongs to an unpaused service, and never ends. */
    static Verdict of(Cause cause, Retries retries, Tally tally, boolean supervised) {
        if (cause instanceof Cause.Lost lost) {
            Tally counted = new Tally(tally.failures(), tally.losses() + 1);
            if (supervised || counted.losses() <= FREE_LOSSES) {
                return again(counted, lost.reason());
            }
            return failure(
                    lost.reason() + "; that makes " + counted.losses() + " lost attempts", true, retries, counted);
        }
        if (!(cause instanceof Cause.Finished finished)) {
            return again(tally, "its worker was shut down");
        }
        Outcome outcome = finished.outcome();
        if (outcome instanceof Outcome.Wait wait) {
            TaskState state = TaskState.UP_FOR_RESCHEDULE;
            return new Verdict(state, state, wait.delay(), tally, wait.reason());
        }
        if (supervised) {
            return restart(outcome, retries, finished.steady() ? new Tally(0, 0) : tally);
        }
        if (outcome instanceof Outcome.Failure failure) {
            return failure(failure.reason(), failure.retry(), retries, tally);
        }
        if (outcome instanceof Outcome.Skip skip) {
            return new Verdict(TaskState.SKIPPED, TaskState.SKIPPED, Duration.ZERO, tally, skip.reason());
        }
        return new Verdict(TaskState.SUCCESS, TaskState.SUCCESS, Duration.ZERO, tally, null);
    }

    private static Verdict again(Tally tally, String reason) {
        return new Verdict(
                TaskState.FAILED, TaskState.SCHEDULED, Duration.ZERO, tally, reason + "; this uses up no retry");
    }

    private static Verdict failure(String reason, boolean retry, Retries retries, Tally before) {
        Tally tally = new Tally(before.failures() + 1, before.losses());
        TaskState state = retry && tally.failures() <= retries.count() ? TaskState.UP_FOR_RETRY : TaskState.FAILED;
        return new Verdict(TaskState.FAILED, state, retries.delayAfter(tally.failures()), tally, reason);
    }

    private static Verdict restart(Outcome outcome, Retries retries, Tally before) {
        Tally tally = new Tally(before.failures() + 1, before.losses());
        boolean failed = outcome instanceof Outcome.Failure;
        return new Verdict(
                failed ? TaskState.FAILED : TaskState.SUCCESS,
                TaskState.UP_FOR_RETRY,
                retries.delayAfter(tally.failures()),
                tally,
                outcome instanceof Outcome.Failure failure ? failure.reason() : "the service ended by itself");
    }
}
