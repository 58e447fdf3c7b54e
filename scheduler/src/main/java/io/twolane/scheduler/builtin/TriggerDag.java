package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.dag.OtherDagTask;
import java.util.Set;

/** How a {@code trigger_dag} task is written. */
final class TriggerDag implements OtherDagTask {
    @Override
    public String name() {
        return "trigger_dag";
    }

    @Override
    public Set<String> keys() {
        return Set.of("dag", "conf", "wait", PokeInterval.KEY);
    }

    @Override
    public boolean needsItsRuns() {
        return false;
    }

    @Override
    public void check(YamlNode task) {
        Ids.read(task.get("dag"));
        task.get("conf").entries().values().forEach(JsonTemplate::check);
        waits(task);
        PokeInterval.of(task, PokeInterval.LOCAL);
    }

    static boolean waits(YamlNode task) {
        return task.get("wait").optional(YamlNode::flag).orElse(false);
    }
}
