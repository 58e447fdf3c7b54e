package io.twolane.server.airflow;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.AttemptView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.state.TaskState;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import io.twolane.server.http.Routes;
import java.util.List;

/** Reading the tasks of runs and their tries. */
final class TaskInstanceRoutes {
    static final String TASK = RunRoutes.RUN + "/taskInstances/{task_id}";
    static final int NOT_MAPPED = -1;

    private final Scheduler scheduler;
    private final ListFilters filters = new ListFilters(
                    ListFilter.text("task_id", "task_id"),
                    ListFilter.oneOf("state", "state", TaskState.values(), "queued", "restarting", "deferred"),
                    ListFilter.oneOf("pool", "pool"),
                    ListFilter.oneOf("operator", "operator"),
                    ListFilter.integers("try_number", "try_number"),
                    ListFilter.integers("version_number", "version_number"),
                    ListFilter.integers("map_index", "map_index"),
                    ListFilter.pattern("task_display_name_pattern", "task_id"),
                    ListFilter.pattern("dag_id_pattern", "dag_id"),
                    ListFilter.pattern("run_id_pattern", "run_id"),
                    ListFilter.pattern("pool_name_pattern", "pool"),
                    ListFilter.pattern("operator_name_pattern", "operator"),
                    ListFilter.lacking("task_group_id", Parameter.Type.STRING),
                    ListFilter.lacking("queue", Parameter.Type.LIST),
                    ListFilter.lacking("queue_name_pattern", Parameter.Type.STRING),
                    ListFilter.lacking("executor", Parameter.Type.LIST))
            .sameInEveryRow("rendered_map_index")
            .number("duration")
            .times("logical_date", "run_after", "start_date", "end_date", "updated_at");

    TaskInstanceRoutes(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void register(Routes routes) {
        filters.declare(routes.get(
                        RunRoutes.RUN + "/taskInstances",
                        Role.VIEWER,
                        "List a run's tasks; ~ stands for every DAG or run."))
                .json(TaskInstanceResponse.Collection.class, this::list);
        indexed(routes.get(TASK, Role.VIEWER, "Get a task of a run."))
                .json(TaskInstanceResponse.class, request -> TaskInstanceResponse.of(task(request)));
        indexed(routes.get(TASK + "/tries", Role.VIEWER, "List a task's attempts."))
                .json(TaskTryResponse.Collection.class, request -> {
                    TaskView task = task(request);
                    return TaskTryResponse.of(task, attempts(task));
                });
        indexed(routes.get(TASK + "/tries/{task_try_number}", Role.VIEWER, "Get one attempt of a task."))
                .json(TaskTryResponse.class, this::attempt);
    }

    /** Declares the parameter that {@link #taskId} reads. */
    static Route.Builder indexed(Route.Builder route) {
        return route.query("map_index", Parameter.Type.INTEGER, "-1, since no task is mapped.");
    }

    /** The task in the path. One item of a mapped task must not be taken for the whole. */
    static String taskId(Request request) {
        String id = request.path("task_id");
        int index = request.query()
                .integer("map_index", NOT_MAPPED, Integer.MAX_VALUE)
                .orElse(NOT_MAPPED);
        if (index != NOT_MAPPED) {
            throw ApiException.notFound("The task '" + id + "' has no map index " + index);
        }
        return id;
    }

    /** A whole number in the path. */
    static int number(Request request, String name) {
        if (!request.path(name).matches("\\d{1,9}")) {
            throw ApiException.invalid("'" + name + "' must be a whole number", "path", name);
        }
        return Integer.parseInt(request.path(name));
    }

    private TaskInstanceResponse.Collection list(Request request) {
        Selection selection = filters.select(request);
        String dagId = request.path("dag_id");
        String runId = request.path("dag_run_id");
        if (!dagId.equals(RunRoutes.ANY)) {
            selection = selection.where("dag_id", scheduler.dags().get(dagId).id());
        }
        if (!runId.equals(RunRoutes.ANY)) {
            if (dagId.equals(RunRoutes.ANY)) {
                throw new ApiException(400, "A run's id means nothing without its DAG's");
            }
            selection =
                    selection.where("run_id", scheduler.runs().get(dagId, runId).runId());
        }
        return TaskInstanceResponse.of(scheduler.tasks().list(selection));
    }

    private TaskTryResponse attempt(Request request) {
        TaskView task = task(request);
        int number = number(request, "task_try_number");
        return attempts(task).stream()
                .filter(attempt -> attempt.tryNumber() == number)
                .findFirst()
                .map(attempt -> TaskTryResponse.of(task, attempt))
                .orElseThrow(() -> ApiException.notFound("The task '" + task.taskId() + "' has no try " + number));
    }

    private List<AttemptView> attempts(TaskView task) {
        return scheduler.tasks().attempts(task.dagId(), task.runId(), task.taskId());
    }

    private TaskView task(Request request) {
        return scheduler.tasks().get(request.path("dag_id"), request.path("dag_run_id"), taskId(request));
    }
}
