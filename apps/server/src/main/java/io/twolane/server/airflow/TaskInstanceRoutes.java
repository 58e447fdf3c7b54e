package io.twolane.server.airflow;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.dag.TaskGraph;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.DagVersion;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.util.Optional;
import java.util.function.Function;

/** Reading the tasks of runs and their tries. */
final class TaskInstanceRoutes {
    static final String TASK = RunRoutes.RUN + "/taskInstances/{task_id}";
    static final int NOT_MAPPED = -1;

    private static final String GROUP = "task_group_id";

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
                    ListFilter.alike(
                            new Parameter(GROUP, Parameter.Type.STRING, "Only the tasks in this group."),
                            query -> false),
                    ListFilter.lacking("queue", Parameter.Type.LIST),
                    ListFilter.lacking("queue_name_pattern", Parameter.Type.STRING),
                    ListFilter.lacking("executor", Parameter.Type.LIST))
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
        filters.declare(routes.get(TASK + "/listMapped", Role.VIEWER, "List the items of a mapped task."))
                .json(TaskInstanceResponse.Collection.class, this::listMapped);
        register(routes, TaskAddress.IN_QUERY);
    }

    void register(Routes routes, TaskAddress address) {
        Function<Request, TaskView> task = request -> address.instance(scheduler.tasks(), request);
        address.declare(routes.get(address.path(), Role.VIEWER, "Get " + address.subject() + " in a run."))
                .json(TaskInstanceResponse.class, request -> TaskInstanceResponse.of(task.apply(request)));
        address.declare(routes.get(
                        address.path() + "/tries", Role.VIEWER, "List the attempts of " + address.subject() + "."))
                .json(TaskTryResponse.Collection.class, request -> attempts(task.apply(request)));
        address.declare(routes.get(
                        address.path() + "/tries/{task_try_number}",
                        Role.VIEWER,
                        "Get one attempt of " + address.subject() + "."))
                .json(
                        TaskTryResponse.class,
                        request -> attempt(task.apply(request), number(request, "task_try_number")));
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
        return TaskInstanceResponse.of(scheduler.tasks().list(inGroup(selection, request)));
    }

    /** As in Airflow, the list is empty until the task has its items. */
    private TaskInstanceResponse.Collection listMapped(Request request) {
        TaskView task =
                scheduler.tasks().get(request.path("dag_id"), request.path("dag_run_id"), request.path("task_id"));
        TaskGraph graph = task.version().dag().graph();
        if (graph.has(task.taskId()) && !graph.task(task.taskId()).isMapped()) {
            throw ApiException.notFound("The task '" + task.taskId() + "' is not mapped");
        }
        Selection items = inGroup(filters.select(request), request)
                .where("dag_id", task.dagId())
                .where("run_id", task.runId())
                .where("task_id", task.taskId())
                .where("map_index", FilterOperator.AT_LEAST, 0);
        return TaskInstanceResponse.of(scheduler.tasks().list(items));
    }

    /** The group is that of the run's version or, for every run, of the DAG's latest. */
    private Selection inGroup(Selection selection, Request request) {
        Optional<String> group = request.query(GROUP);
        String dagId = request.path("dag_id");
        String runId = request.path("dag_run_id");
        if (group.isEmpty()) {
            return selection;
        }
        if (dagId.equals(RunRoutes.ANY)) {
            throw new ApiException(400, "A group's id means nothing without its DAG's");
        }
        DagVersion version = runId.equals(RunRoutes.ANY)
                ? scheduler.dags().get(dagId).version()
                : scheduler.runs().get(dagId, runId).version();
        return selection.where(
                "task_id", FilterOperator.ONE_OF, version.dag().graph().tasksIn(group.get()));
    }

    private TaskTryResponse attempt(TaskView task, int number) {
        return scheduler.tasks().attempts(task).stream()
                .filter(attempt -> attempt.tryNumber() == number)
                .findFirst()
                .map(attempt -> TaskTryResponse.of(task, attempt))
                .orElseThrow(() -> ApiException.notFound("The task '" + task.taskId() + "' has no try " + number));
    }

    private TaskTryResponse.Collection attempts(TaskView task) {
        return TaskTryResponse.of(task, scheduler.tasks().attempts(task));
    }
}
