package io.twolane.server.console;

import io.twolane.scheduler.control.RunView;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** As much of a run as a mark needs, under the names that {@code /api/v2} uses. */
record RunSummary(
        String dagRunId,
        String state,
        Instant runAfter,
        @Nullable Instant startDate,
        @Nullable Instant endDate) {
    static RunSummary of(RunView run) {
        return new RunSummary(run.runId(), run.state().word(), run.runAfter(), run.startedAt(), run.endedAt());
    }
}
