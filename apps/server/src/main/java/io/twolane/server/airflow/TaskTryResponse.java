package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.control.AttemptView;
import io.twolane.scheduler.control.TaskView;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One attempt of a task, as Airflow writes it. Airflow lacks {@code reason}. */
record TaskTryResponse(
        @JsonUnwrapped TaskOfRun task,
        String state,
        @Nullable String reason,
        int tryNumber,
        String hostname,
        Instant queuedWhen,
        @Nullable Instant scheduledWhen,
        @JsonUnwrapped Elapsed elapsed) {

    record Collection(List<TaskTryResponse> taskInstances, long totalEntries) {}

    static TaskTryResponse of(TaskView task, AttemptView attempt) {
        return new TaskTryResponse(
                TaskOfRun.of(task),
                attempt.state().word(),
                attempt.reason(),
                attempt.tryNumber(),
                attempt.worker(),
                attempt.startedAt(),
                /* scheduledWhen= */ null,
                Elapsed.of(attempt.startedAt(), attempt.endedAt()));
    }

    static Collection of(TaskView task, List<AttemptView> attempts) {
        return new Collection(
                attempts.stream().map(attempt -> of(task, attempt)).toList(), attempts.size());
    }
}
