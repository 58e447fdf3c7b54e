package io.twolane.scheduler.dag;

import io.twolane.config.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the keys that every task has. */
final class TaskParser {
    private static final List<String> DEFAULTABLE = List.of(
            "trigger_rule",
            "retries",
            "retry_delay",
            "retry_exponential_backoff",
            "max_retry_delay",
            "timeout",
            "pool",
            "priority_weight",
            "on_failure",
            "on_retry",
            "on_success");

    private static final List<String> DEFAULT_ARGS = Stream.concat(
                    DEFAULTABLE.stream(), Stream.of(FlowRules.DEPENDS_ON_PAST))
            .toList();

    static final List<String> KEYS = Stream.of(List.of("type", "after"), DEFAULTABLE, FlowRules.KEYS)
            .flatMap(List::stream)
            .toList();

    private static final int MAX_NUMBER = 1_000_000;
    private static final RetryPolicy TASK = new RetryPolicy(0, Duration.ofSeconds(30), true, Duration.ofHours(1));
    private static final RetryPolicy SERVICE = new RetryPolicy(0, Duration.ofSeconds(1), true, Duration.ofSeconds(30));

    private final YamlNode defaults;
    private final @Nullable TaskParser outer;
    private final YamlNode onRetry;
    private final boolean service;
    private final OwnKeys types;
    private final Set<String> ownKeys;

    /** A run is never retried, so the DAG's own {@code onRetry} is for its tasks. */
    TaskParser(YamlNode defaults, YamlNode onRetry, boolean service, OwnKeys types) {
        this(defaults, null, onRetry, service, types);
    }

    private TaskParser(
            YamlNode defaults, @Nullable TaskParser outer, YamlNode onRetry, boolean service, OwnKeys types) {
        this.defaults = defaults.allowing(DEFAULT_ARGS);
        this.outer = outer;
        this.onRetry = onRetry;
        this.service = service;
        this.types = types;
        this.ownKeys = outer == null ? new TreeSet<>() : outer.ownKeys;
    }

    /** The parser of a group's tasks. */
    TaskParser within(YamlNode group) {
        refuseInService(group.get("after"));
        return new TaskParser(group.get("default_args"), this, onRetry, service, types);
    }

    @Nullable
    Integer maxActiveTasks(YamlNode limit) {
        return refuseInService(limit)
                .optional(node -> node.integer(1, MAX_NUMBER))
                .orElse(null);
    }

    /** The keys that it has left to the tasks' types. */
    Set<String> ownKeys() {
        return ownKeys;
    }

    /** Leaves {@code after} to {@link TaskTree}. */
    Task parse(String id, @Nullable String group, YamlNode task) {
        Stream.of("after", "trigger_rule", "retries", "pool").forEach(key -> refuseInService(setting(task, key)));
        Stream.of("on_failure", "on_success").forEach(key -> refuseInService(newerSetting(task, key)));
        FlowRules flow = FlowRules.parse(key -> refuseInService(newerSetting(task, key)));
        // A default that is meant for the work must not keep a teardown task from running.
        YamlNode rule = flow.teardown() ? task.get("trigger_rule") : setting(task, "trigger_rule");
        return new Task(
                id,
                group,
                task.get("type").text(),
                List.of(),
                rule.optional(node -> node.choice(TriggerRule.class))
                        .orElse(flow.teardown() ? TriggerRule.ALL_DONE : TriggerRule.ALL_SUCCESS),
                retries(task),
                read(task, "timeout", TaskParser::positive).orElse(null),
                service ? null : read(task, "pool", Ids::read).orElse(Task.DEFAULT_POOL),
                read(task, "priority_weight", node -> node.integer(-MAX_NUMBER, MAX_NUMBER))
                        .orElse(1),
                NoticeRules.parse(event -> recipients(task, event)),
                flow,
                task);
    }

    static Duration positive(YamlNode node) {
        if (node.duration().isZero()) {
            throw node.error("'" + node.key() + "' must be longer than zero");
        }
        return node.duration();
    }

    private YamlNode recipients(YamlNode task, NoticeEvent event) {
        YamlNode own = newerSetting(task, event.key());
        return event == NoticeEvent.RETRY && !own.isPresent() ? onRetry : own;
    }

    private RetryPolicy retries(YamlNode task) {
        RetryPolicy usual = service ? SERVICE : TASK;
        Duration delay = read(task, "retry_delay", service ? TaskParser::positive : YamlNode::duration)
                .orElse(usual.delay());
        return new RetryPolicy(
                read(task, "retries", node -> node.integer(0, MAX_NUMBER)).orElse(usual.count()),
                delay,
                read(task, "retry_exponential_backoff", YamlNode::flag).orElse(usual.exponential()),
                read(task, "max_retry_delay", TaskParser::positive)
                        .orElse(delay.compareTo(usual.maxDelay()) > 0 ? delay : usual.maxDelay()));
    }

    private <T> Optional<T> read(YamlNode task, String key, Function<YamlNode, T> reader) {
        return setting(task, key).optional(reader);
    }

    private YamlNode setting(YamlNode task, String key) {
        return task.has(key) ? task.get(key) : usual(key);
    }

    private YamlNode usual(String key) {
        return outer == null || defaults.has(key) ? defaults.get(key) : outer.usual(key);
    }

    /** For a key that a plug-in may have had before every task did. */
    private YamlNode newerSetting(YamlNode task, String key) {
        String type = task.get("type").text();
        if (task.has(key) && types.has(type, key)) {
            ownKeys.add(OwnKeys.name(type, key));
            return usual(key);
        }
        return setting(task, key);
    }

    private YamlNode refuseInService(YamlNode setting) {
        if (service && setting.isPresent()) {
            throw setting.error("a service's tasks always run, so '" + setting.key() + "' does not apply");
        }
        return setting;
    }
}
