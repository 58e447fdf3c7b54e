package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.state.TaskState;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A task in one run, as Airflow writes it. Airflow lacks {@code reason}. */
record TaskInstanceResponse(
        UUID id,
        @JsonUnwrapped TaskOfRun task,
        @Nullable String state,
        @Nullable String reason,
        int tryNumber,
        @Nullable String hostname,
        @Nullable Instant logicalDate,
        Instant runAfter,
        @Nullable Instant scheduledWhen,
        @Nullable Instant queuedWhen,
        @Nullable String note,
        @Nullable String renderedMapIndex,
        @JsonUnwrapped Elapsed elapsed,
        @JsonUnwrapped Fixed fixed) {

    record Collection(List<TaskInstanceResponse> taskInstances, long totalEntries) implements ClearedRun {}

    /** Fields of Airflow's that have no meaning here, but that its clients may look up. */
    record Fixed(
            Map<String, Object> renderedFields,
            @Nullable ObjectNode trigger,
            @Nullable ObjectNode triggererJob) {
        static final Fixed VALUES = new Fixed(Map.of(), null, null);
    }

    static TaskInstanceResponse of(TaskView task) {
        return new TaskInstanceResponse(
                task.key(),
                TaskOfRun.of(task),
                task.state() == TaskState.NONE ? null : task.state().word(),
                task.reason(),
                task.tryNumber(),
                task.worker(),
                task.logicalDate(),
                task.runAfter(),
                task.readyAt(),
                task.startedAt(),
                task.note(),
                task.item(),
                Elapsed.of(task.startedAt(), task.endedAt()),
                Fixed.VALUES);
    }

    static Collection of(Page<TaskView> page) {
        return new Collection(
                page.items().stream().map(TaskInstanceResponse::of).toList(), page.total());
    }

    static Collection of(List<TaskView> tasks) {
        return of(new Page<>(tasks, tasks.size()));
    }
}
