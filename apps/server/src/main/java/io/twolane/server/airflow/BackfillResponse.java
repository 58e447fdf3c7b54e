package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.scheduler.control.BackfillRequest;
import io.twolane.scheduler.control.BackfillView;
import io.twolane.scheduler.control.Page;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A backfill, as Airflow writes it. */
record BackfillResponse(
        long id,
        @JsonUnwrapped DagName dag,
        Instant fromDate,
        Instant toDate,
        ObjectNode dagRunConf,
        String reprocessBehavior,
        int maxActiveRuns,
        boolean isPaused,
        Instant createdAt,
        Instant updatedAt,
        @Nullable Instant completedAt) {

    record Collection(List<BackfillResponse> backfills, long totalEntries) {}

    /** The runs that a backfill would make. */
    record DryRun(List<PlannedRun> backfills, long totalEntries) {
        static DryRun of(List<Instant> dates) {
            return new DryRun(
                    dates.stream().map(date -> new PlannedRun(date, null, null)).toList(), dates.size());
        }
    }

    record PlannedRun(
            Instant logicalDate,
            @Nullable Instant partitionDate,
            @Nullable String partitionKey) {}

    static BackfillResponse of(BackfillView backfill) {
        BackfillRequest asked = backfill.request();
        return new BackfillResponse(
                backfill.id(),
                DagName.of(asked.dagId()),
                asked.from(),
                asked.to(),
                asked.conf(),
                asked.reprocess().word(),
                asked.maxActiveRuns(),
                backfill.paused(),
                backfill.createdAt(),
                backfill.updatedAt(),
                backfill.completedAt());
    }

    static Collection of(Page<BackfillView> page) {
        return new Collection(page.items().stream().map(BackfillResponse::of).toList(), page.total());
    }
}
