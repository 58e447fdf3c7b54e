package io.twolane.scheduler.run;

import io.twolane.scheduler.task.Outcome;
import java.util.Map;

/** Why an attempt ended. */
public sealed interface Cause {
    /**
     * The task came to its own end, or timed out.
     *
     * @param steady whether it ran long enough for a service's backoff to start again
     */
    record Finished(Outcome outcome, Map<String, String> outputs, boolean steady) implements Cause {}

    /** Its worker died, froze or lost the database. */
    record Lost(String reason) implements Cause {}

    /** Its worker was shut down. */
    record HandedBack() implements Cause {}
}
