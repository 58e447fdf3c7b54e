package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.control.TaskView;
import org.jspecify.annotations.Nullable;

/** What a task instance and each of its tries have in common, as Airflow writes it. */
record TaskOfRun(
        @JsonUnwrapped DagName dag,
        String dagRunId,
        String taskId,
        String taskDisplayName,
        int mapIndex,
        String operator,
        String operatorName,
        int maxTries,
        String pool,
        int poolSlots,
        int priorityWeight,
        DagVersionResponse dagVersion,
        @JsonUnwrapped Fixed fixed) {

    /** Fields of Airflow's that have no meaning here, but that its clients may look up. */
    record Fixed(
            String executorConfig,
            @Nullable String executor,
            @Nullable String queue,
            @Nullable Integer pid,
            @Nullable String unixname) {
        static final Fixed VALUES = new Fixed("{}", null, null, null, null);
    }

    static TaskOfRun of(TaskView task) {
        return new TaskOfRun(
                DagName.of(task.dagId()),
                task.runId(),
                task.taskId(),
                task.taskId(),
                task.mapIndex(),
                task.type(),
                task.type(),
                task.retries(),
                task.pool() == null ? "" : task.pool(),
                task.pool() == null ? 0 : 1,
                task.priority(),
                DagVersionResponse.of(task.version()),
                Fixed.VALUES);
    }
}
