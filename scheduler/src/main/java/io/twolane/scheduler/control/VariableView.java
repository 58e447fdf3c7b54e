package io.twolane.scheduler.control;

import org.jspecify.annotations.Nullable;

/**
 * A variable that DAGs share.
 *
 * @param value masked where it is sensitive
 */
public record VariableView(
        String key, String value, @Nullable String description) {}
