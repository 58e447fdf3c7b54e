package io.twolane.server.console;

import io.twolane.scheduler.control.RunView;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** As much of a run as a mark and its label need, under the names that {@code /api/v2} uses. */
record RunSummary(
        String dagRunId,
        String state,
        String runType,
        @Nullable Instant logicalDate,
        Instant runAfter,
        @Nullable Instant startDate,
        @Nullable Instant endDate) {
    static RunSummary of(RunView run) {
        return new RunSummary(
                run.runId(),
                run.state().word(),
                run.type().word(),
                run.logicalDate(),
                run.runAfter(),
                run.startedAt(),
                run.endedAt());
    }
}
