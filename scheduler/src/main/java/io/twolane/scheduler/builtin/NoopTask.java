package io.twolane.scheduler.builtin;

import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import java.util.Set;

/** Does nothing: a point where branches of a DAG meet. */
final class NoopTask implements TaskType {
    @Override
    public String name() {
        return "noop";
    }

    @Override
    public Set<String> keys() {
        return Set.of();
    }

    @Override
    public Outcome run(TaskContext context) {
        return Outcome.success();
    }
}
