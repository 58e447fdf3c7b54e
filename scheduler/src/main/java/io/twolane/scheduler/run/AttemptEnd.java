package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Dag;

/** The end of one attempt, to be recorded. The DAG is the version that its run began with. */
public record AttemptEnd(long attemptId, Dag dag, TaskKey key, AttemptCounts tally, EndCause cause) {
    public static AttemptEnd of(Claim claim, EndCause cause) {
        return new AttemptEnd(claim.id(), claim.dag(), claim.key(), claim.tally(), cause);
    }
}
