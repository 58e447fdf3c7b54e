package io.twolane.scheduler.dag;

import io.twolane.config.YamlNode;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Whether, when and how many times a task runs, beyond what its trigger rule says.
 *
 * @param failsRun whether this teardown task's failure is also the run's
 */
public record FlowRules(
        @Nullable ForEach forEach,
        @Nullable Condition when,
        boolean dependsOnPast,
        boolean teardown,
        boolean failsRun) {
    static final String DEPENDS_ON_PAST = "depends_on_past";

    /** A plug-in may have had a key of one of these names first. See {@link OwnKeys}. */
    static final List<String> KEYS = List.of(
            "for_each", "max_items", "max_active_items", "when", DEPENDS_ON_PAST, "teardown", "on_failure_fail_dagrun");

    /** {@code written} gives what the file says for a key, if anything. */
    static FlowRules parse(Function<String, YamlNode> written) {
        boolean teardown = isSet(written.apply("teardown"));
        YamlNode failsRun = written.apply("on_failure_fail_dagrun");
        if (failsRun.isPresent() && !teardown) {
            throw failsRun.error("'" + failsRun.key() + "' applies only to a task with 'teardown: true'");
        }
        return new FlowRules(
                ForEach.parse(written),
                written.apply("when").optional(ConditionParser::parse).orElse(null),
                isSet(written.apply(DEPENDS_ON_PAST)) && !teardown,
                teardown,
                isSet(failsRun));
    }

    private static boolean isSet(YamlNode flag) {
        return flag.optional(YamlNode::flag).orElse(false);
    }
}
