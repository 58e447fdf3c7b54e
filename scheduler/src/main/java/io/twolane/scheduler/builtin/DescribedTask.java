package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskDescription;
import io.twolane.scheduler.task.TaskType;
import java.util.Set;
import java.util.function.Function;

/** A type whose body needs the scheduler's database, which a mere check of DAG files does not have. */
record DescribedTask(TaskDescription description, Function<TaskContext, Outcome> body) implements TaskType {
    @Override
    public String name() {
        return description.name();
    }

    @Override
    public Set<String> keys() {
        return description.keys();
    }

    @Override
    public void check(YamlNode task) {
        description.check(task);
    }

    @Override
    public Outcome run(TaskContext context) {
        return body.apply(context);
    }
}
