package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.dag.OtherDagTask;
import io.twolane.scheduler.value.DateExpression;
import java.util.Optional;
import java.util.Set;

/** How a {@code wait_for_dag} task is written. */
final class WaitForDag implements OtherDagTask {
    /** What to do when the run that is waited for has failed. */
    enum IfFailed {
        WAIT,
        FAIL,
        SKIP
    }

    @Override
    public String name() {
        return "wait_for_dag";
    }

    @Override
    public Set<String> keys() {
        return WaitKeys.and(Set.of("dag", "task", "offset", "if_failed"));
    }

    @Override
    public boolean needsItsRuns() {
        return true;
    }

    @Override
    public void check(YamlNode task) {
        Ids.read(task.get("dag"));
        task.get("task").optional(YamlNode::text);
        offset(task);
        ifFailed(task);
        WaitKeys.check(task);
    }

    static Optional<DateExpression> offset(YamlNode task) {
        return task.get("offset").optional(offset -> {
            if (!offset.text().matches("(\\s*[+-]\\s*\\w+)+")) {
                throw offset.error("'offset' must have a sign, as in -1d for the day before");
            }
            return offset.as(steps -> DateExpression.parse("logical_date" + steps));
        });
    }

    static IfFailed ifFailed(YamlNode task) {
        return task.get("if_failed")
                .optional(node -> node.choice(IfFailed.class))
                .orElse(IfFailed.WAIT);
    }
}
