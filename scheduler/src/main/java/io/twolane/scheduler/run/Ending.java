package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Dag;

/** The end of one attempt, to be recorded. The DAG is the version that its run began with. */
public record Ending(long attemptId, Dag dag, String taskId, Tally tally, Cause cause) {
    public static Ending of(Claim claim, Cause cause) {
        return new Ending(claim.id(), claim.dag(), claim.attempt().taskId(), claim.tally(), cause);
    }
}
