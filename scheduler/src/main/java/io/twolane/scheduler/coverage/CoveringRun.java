package io.twolane.scheduler.coverage;

import io.twolane.scheduler.state.RunState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A run, as far as it matters to who waits for its DAG.
 *
 * @param early whether somebody triggered it before its interval had ended, and so before its data were whole
 */
public record CoveringRun(
        long key,
        String runId,
        DataSpan span,
        RunState state,
        boolean early,
        @Nullable Instant endedAt) {
    public CoveringRun withState(RunState other) {
        return new CoveringRun(key, runId, span, other, early, endedAt);
    }

    public boolean succeeded() {
        return state == RunState.SUCCESS;
    }

    public boolean succeededBy(Instant instant) {
        return succeeded() && endedAt != null && !endedAt.isAfter(instant);
    }
}
