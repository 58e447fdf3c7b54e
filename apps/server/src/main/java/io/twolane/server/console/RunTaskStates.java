package io.twolane.server.console;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.state.TaskState;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run's tasks, with the graph of the version that it runs. A mapped task is one, however many items it has. */
final class RunTaskStates {
    /** @param items how many of its items are in each state */
    record TaskSummary(
            String taskId,
            String state,
            @Nullable String reason,
            int tryNumber,
            @Nullable Instant startDate,
            @Nullable Instant endDate,
            Map<String, Integer> items) {}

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
        Map<String, Map<TaskState, Integer>> items =
                scheduler.tasks().itemCounts(List.of(run)).getOrDefault(run.key(), Map.of());
        return new TasksOfRun(
                GraphShape.of(run.version().dag().graph()),
                scheduler.tasks().ofRun(run.dagId(), run.runId()).stream()
                        .map(task -> summary(task, items.getOrDefault(task.taskId(), Map.of())))
                        .toList());
    }

    private static TaskSummary summary(TaskView task, Map<TaskState, Integer> items) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        items.forEach((state, count) -> counts.put(state.word(), count));
        return new TaskSummary(
                task.taskId(),
                task.state().word(),
                task.reason(),
                task.tryNumber(),
                task.startedAt(),
                task.endedAt(),
                counts);
    }
}
