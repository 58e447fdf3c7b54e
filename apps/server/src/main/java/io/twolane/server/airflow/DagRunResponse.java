package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.RunView;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run, as Airflow writes it. Airflow lacks {@code reason}. */
record DagRunResponse(
        @JsonUnwrapped DagName dag,
        String dagRunId,
        String state,
        @Nullable String reason,
        String runType,
        @Nullable Instant logicalDate,
        Instant dataIntervalStart,
        Instant dataIntervalEnd,
        Instant runAfter,
        Instant queuedAt,
        String triggeredBy,
        @Nullable String triggeringUserName,
        @Nullable String note,
        ObjectNode conf,
        List<DagVersionResponse> dagVersions,
        @JsonUnwrapped Elapsed elapsed,
        @JsonUnwrapped Fixed fixed)
        implements ClearedRun {

    record Collection(List<DagRunResponse> dagRuns, long totalEntries) {}

    /** Fields of Airflow's that have no meaning here, but that its clients may look up. */
    record Fixed(
            @Nullable Instant lastSchedulingDecision,
            @Nullable String bundleVersion,
            @Nullable String partitionKey) {
        static final Fixed VALUES = new Fixed(null, null, null);
    }

    static DagRunResponse of(RunView run) {
        return new DagRunResponse(
                DagName.of(run.dagId()),
                run.runId(),
                run.state().word(),
                run.reason(),
                run.type().word(),
                run.logicalDate(),
                run.interval().start(),
                run.interval().end(),
                run.runAfter(),
                run.queuedAt(),
                switch (run.type()) {
                    case SCHEDULED -> "timetable";
                    case MANUAL -> "rest_api";
                    case BACKFILL -> "backfill";
                    case ASSET_TRIGGERED -> "asset";
                },
                run.triggeredBy(),
                run.note(),
                run.conf(),
                List.of(DagVersionResponse.of(run.version())),
                Elapsed.of(run.startedAt(), run.endedAt()),
                Fixed.VALUES);
    }

    static Collection of(Page<RunView> page) {
        return new Collection(page.items().stream().map(DagRunResponse::of).toList(), page.total());
    }
}
