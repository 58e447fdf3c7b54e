package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.task.Attempt;
import java.time.Duration;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * An attempt that a worker has won, with all that it needs to run.
 *
 * @param id the fencing number
 * @param day the run's {@code ds}
 * @param outputs the values of the run's tasks so far, by task
 * @param item as JSON, if this is an item of a mapped task
 * @param waited how long this try has already waited without a slot
 */
public record Claim(
        long id,
        TaskKey key,
        Attempt attempt,
        Dag dag,
        LocalDate day,
        AttemptCounts tally,
        ObjectNode conf,
        ObjectNode outputs,
        @Nullable String item,
        Duration waited) {
    /** The DAG's params under the run's conf. */
    public ObjectNode params() {
        ObjectNode params = dag.params().deepCopy();
        params.setAll(conf.deepCopy());
        return params;
    }

    public Task task() {
        return dag.graph().task(attempt.taskId());
    }
}
