package io.twolane.scheduler.task;

import java.time.Duration;

/** How an attempt ended, as its task type sees it. */
public sealed interface Outcome {
    record Success() implements Outcome {}

    record Skip(String reason) implements Outcome {}

    record Failure(String reason, boolean retry) implements Outcome {}

    record Wait(Duration delay, String reason) implements Outcome {}

    static Outcome success() {
        return new Success();
    }

    static Outcome skip(String reason) {
        return new Skip(reason);
    }

    /** A failure that the task's {@code retries} apply to. */
    static Outcome fail(String reason) {
        return new Failure(reason, true);
    }

    /** A failure that another try cannot mend. */
    static Outcome failWithoutRetry(String reason) {
        return new Failure(reason, false);
    }

    /** Gives up the slot, and runs again after the delay as the same try. The task's timeout keeps counting. */
    static Outcome waitFor(Duration delay, String reason) {
        return new Wait(delay, reason);
    }
}
