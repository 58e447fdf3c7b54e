package io.twolane.scheduler.dag;

import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A task's {@code when}. It is parsed from the file alone, so a run's values are compared and never read as code. */
public record Condition(String text, Predicate<Map<String, @Nullable Object>> test) {
    /** Throws an {@link IllegalArgumentException} for a value that is missing or cannot be compared. */
    public boolean holds(Map<String, @Nullable Object> values) {
        return test.test(values);
    }
}
