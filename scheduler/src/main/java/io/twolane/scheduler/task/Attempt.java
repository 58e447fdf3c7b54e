package io.twolane.scheduler.task;

import java.time.Instant;
import java.util.UUID;

/**
 * Which attempt is running, and the interval that its run covers.
 *
 * @param taskKey the same for all attempts of one task in one run, and for nothing else: an idempotency key
 */
public record Attempt(
        String dagId,
        String runId,
        String taskId,
        UUID taskKey,
        int tryNumber,
        Instant logicalDate,
        Instant dataIntervalStart,
        Instant dataIntervalEnd) {}
