package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import java.time.Duration;

/** The time between two looks of a task that waits. */
public final class PokeInterval {
    static final String KEY = "poke_interval";

    /** For a look that costs another server something. */
    public static final Duration REMOTE = Duration.ofSeconds(10);

    static final Duration LOCAL = Duration.ofSeconds(2);

    private static final Duration MIN = Duration.ofMillis(50);

    private PokeInterval() {}

    public static Duration of(YamlNode task, Duration usual) {
        Duration interval = task.get(KEY).optional(YamlNode::duration).orElse(usual);
        if (interval.compareTo(MIN) < 0) {
            throw task.get(KEY).error("'poke_interval' must be at least 50ms");
        }
        return interval;
    }
}
