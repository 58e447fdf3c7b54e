package io.twolane.server.console;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TaskView;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run's tasks, with the graph of the version that it runs. */
final class RunTaskStates {
    record TaskSummary(
            String taskId,
            String state,
            @Nullable String reason,
            int tryNumber,
            @Nullable Instant startDate,
            @Nullable Instant endDate) {}

    record TasksOfRun(GraphShape graph, List<TaskSummary> tasks) {}

    private final Scheduler scheduler;

    RunTaskStates(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void register(Routes routes) {
        routes.get("/api/console/dags/{id}/runs/{run}", Role.VIEWER, "Give a run's graph and the state of each task.")
                .json(TasksOfRun.class, this::read);
    }

    private TasksOfRun read(Request request) {
        RunView run = scheduler.runs().get(request.path("id"), request.path("run"));
        return new TasksOfRun(
                GraphShape.of(run.version().dag().graph()),
                scheduler.tasks().ofRun(run.dagId(), run.runId()).stream()
                        .map(task -> summary(task))
                        .toList());
    }

    private static TaskSummary summary(TaskView task) {
        return new TaskSummary(
                task.taskId(), task.state().word(), task.reason(), task.tryNumber(), task.startedAt(), task.endedAt());
    }
}
