package io.twolane.scheduler.control;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A backfill as it stands. It is complete when all its runs have ended. */
public record BackfillView(
        long id,
        BackfillRequest request,
        boolean paused,
        Instant createdAt,
        Instant updatedAt,
        @Nullable Instant completedAt) {}
