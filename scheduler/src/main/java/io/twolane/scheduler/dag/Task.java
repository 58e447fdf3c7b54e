package io.twolane.scheduler.dag;

import io.twolane.config.YamlNode;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One task of a DAG.
 *
 * @param id starts with the id of its group and a dot, if it has a group
 * @param group the innermost one
 * @param after only tasks, since a group stands for its last tasks
 * @param pool null for a service, which takes no slot
 * @param definition all its keys, for its type to read
 */
public record Task(
        String id,
        @Nullable String group,
        String type,
        List<String> after,
        TriggerRule triggerRule,
        RetryPolicy retries,
        @Nullable Duration timeout,
        @Nullable String pool,
        int priority,
        NoticeRules notices,
        FlowRules flow,
        YamlNode definition) {
    public static final String DEFAULT_POOL = "default_pool";

    public boolean isMapped() {
        return flow.forEach() != null;
    }

    public boolean isTeardown() {
        return flow.teardown();
    }

    Task withAfter(List<String> tasks) {
        return new Task(
                id, group, type, tasks, triggerRule, retries, timeout, pool, priority, notices, flow, definition);
    }
}
