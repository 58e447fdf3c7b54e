package io.twolane.scheduler.control;

import io.twolane.scheduler.state.TaskState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One try of a task.
 *
 * @param reason why it ended, unless it simply succeeded
 */
public record AttemptView(
        long id,
        int tryNumber,
        TaskState state,
        String worker,
        Instant startedAt,
        @Nullable Instant endedAt,
        @Nullable String reason) {}
