package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.Task;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A task of a DAG, as Airflow writes it. */
record TaskResponse(
        String taskId,
        String taskDisplayName,
        String operatorName,
        String triggerRule,
        int retries,
        TimeDelta retryDelay,
        int retryExponentialBackoff,
        @Nullable TimeDelta executionTimeout,
        @Nullable String pool,
        int poolSlots,
        int priorityWeight,
        List<String> downstreamTaskIds,
        boolean dependsOnPast,
        boolean isMapped,
        @Nullable String owner,
        @Nullable String docMd,
        @JsonUnwrapped Fixed fixed) {

    record Collection(List<TaskResponse> tasks, long totalEntries) {}

    record TimeDelta(@JsonProperty("__type") String type, long days, int seconds, int microseconds) {
        static TimeDelta of(Duration duration) {
            int seconds = (int) duration.minusDays(duration.toDays()).toSeconds();
            return new TimeDelta("TimeDelta", duration.toDays(), seconds, duration.toMillisPart() * 1_000);
        }
    }

    /** Fields of Airflow's that have no meaning here, but that its clients may look up. */
    record Fixed(
            String weightRule,
            boolean waitForDownstream,
            List<String> extraLinks,
            @Nullable Instant startDate,
            @Nullable Instant endDate,
            @Nullable String queue,
            @Nullable ObjectNode params,
            @Nullable ObjectNode classRef,
            @Nullable List<String> templateFields,
            @Nullable String uiColor,
            @Nullable String uiFgcolor) {
        static final Fixed VALUES =
                new Fixed("absolute", false, List.of(), null, null, null, null, null, null, null, null);
    }

    static TaskResponse of(Dag dag, Task task) {
        return new TaskResponse(
                task.id(),
                task.id(),
                task.type(),
                task.triggerRule().word(),
                task.retries().count(),
                TimeDelta.of(task.retries().delay()),
                task.retries().exponential() ? 2 : 0,
                task.timeout() == null ? null : TimeDelta.of(task.timeout()),
                task.pool(),
                task.pool() == null ? 0 : 1,
                task.priority(),
                List.copyOf(dag.graph().directlyAfter(task.id())),
                task.flow().dependsOnPast(),
                task.isMapped(),
                dag.about().owners().isEmpty()
                        ? null
                        : String.join(", ", dag.about().owners()),
                /* docMd= */ null,
                Fixed.VALUES);
    }
}
