package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.scheduler.control.DagView;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.Schedule;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.value.VariableUse;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A DAG with its dates, zone and params, as Airflow writes it, and with its param types, variables and deadline. */
record DagDetailsResponse(
        @JsonUnwrapped DagResponse dag,
        boolean catchup,
        String timezone,
        @Nullable Instant startDate,
        @Nullable Instant endDate,
        @Nullable String dagRunTimeout,
        boolean isPausedUponCreation,
        int concurrency,
        Instant lastParsed,
        ObjectNode params,
        List<ParamTypeResponse> paramTypes,
        List<String> variables,
        @Nullable String deadline,
        @Nullable String docMd,
        DagVersionResponse latestDagVersion,
        @JsonUnwrapped Fixed fixed) {

    /** Fields of Airflow's that have no meaning here, but that its clients may look up. */
    record Fixed(
            boolean renderTemplateAsNativeObj,
            @Nullable ObjectNode assetExpression,
            @Nullable ObjectNode defaultArgs,
            @Nullable ObjectNode ownerLinks,
            @Nullable List<String> templateSearchPath) {
        static final Fixed VALUES = new Fixed(false, null, null, null, null);
    }

    static DagDetailsResponse of(DagView view) {
        Dag dag = view.dag();
        Schedule schedule = dag.schedule();
        DagResponse summary = DagResponse.of(view);
        return new DagDetailsResponse(
                summary,
                dag.catchup(),
                dag.zone().getId(),
                schedule == null ? null : schedule.startDate(),
                schedule == null ? null : schedule.endDate(),
                dag.timeout() == null ? null : dag.timeout().toString(),
                dag.startsPaused(),
                summary.maxActiveTasks(),
                view.version().createdAt(),
                SensitiveKeys.masked(dag.params()),
                dag.paramTypes().all().stream().map(ParamTypeResponse::of).toList(),
                dag.variables().stream().map(VariableUse::key).toList(),
                dag.deadline() == null ? null : dag.deadline().text(),
                dag.about().docMd(),
                DagVersionResponse.of(view.version()),
                Fixed.VALUES);
    }
}
