package io.twolane.scheduler.dag;

import java.util.Locale;

/** What can happen to a run or a task that someone may want to be told of. */
public enum NoticeEvent {
    FAILURE,
    RETRY,
    SUCCESS,
    /** A run has not succeeded in time. Its recipients are part of the {@link Deadline}. */
    DEADLINE;

    /** The key that names its recipients. */
    String key() {
        return "on_" + name().toLowerCase(Locale.ROOT);
    }
}
