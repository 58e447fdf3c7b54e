package io.twolane.scheduler.dag;

import org.jspecify.annotations.Nullable;

/**
 * Tasks that a file gathers under one name.
 *
 * @param id starts with the id of its parent and a dot, if it has a parent
 */
public record TaskGroup(
        String id, @Nullable String parent, @Nullable String description) {}
