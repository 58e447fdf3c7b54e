package io.twolane.scheduler.control;

import org.jspecify.annotations.Nullable;

/**
 * A limit on how many tasks run at once, across all workers.
 *
 * @param slots -1 for no limit
 * @param waiting how many tasks are ready and wait for a slot
 */
public record PoolView(String name, int slots, @Nullable String description, int running, int waiting) {}
