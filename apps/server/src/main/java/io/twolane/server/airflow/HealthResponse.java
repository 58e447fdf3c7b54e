package io.twolane.server.airflow;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The health of the scheduler, under the names of Airflow's processes. */
record HealthResponse(OfDatabase metadatabase, OfScheduler scheduler, OfProcessor dagProcessor, OfTriggerer triggerer) {
    record OfDatabase(String status) {}

    record OfScheduler(String status, @Nullable Instant latestSchedulerHeartbeat) {}

    record OfProcessor(String status, @Nullable Instant latestDagProcessorHeartbeat) {}

    record OfTriggerer(@Nullable String status, @Nullable Instant latestTriggererHeartbeat) {}

    static HealthResponse of(boolean databaseAnswers, @Nullable Instant heartbeat) {
        return new HealthResponse(
                new OfDatabase(status(databaseAnswers)),
                new OfScheduler(status(heartbeat != null), heartbeat),
                new OfProcessor(status(heartbeat != null), heartbeat),
                new OfTriggerer(null, null));
    }

    private static String status(boolean healthy) {
        return healthy ? "healthy" : "unhealthy";
    }
}
