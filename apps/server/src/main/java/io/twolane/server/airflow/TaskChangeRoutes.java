package io.twolane.server.airflow;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.control.Tasks;
import io.twolane.scheduler.state.TaskState;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import io.twolane.server.http.Routes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Clearing and marking tasks. */
final class TaskChangeRoutes {
    private final Scheduler scheduler;
    private final Tasks tasks;

    TaskChangeRoutes(Scheduler scheduler) {
        this.scheduler = scheduler;
        this.tasks = scheduler.tasks();
    }

    void register(Routes routes) {
        reaching(routes.post(DagRoutes.DAG + "/clearTaskInstances", Role.OPERATOR, "Run tasks again."))
                .field("dry_run", Parameter.Type.BOOLEAN, "Only list the tasks; true by default.")
                .field("dag_run_id", Parameter.Type.STRING, "The run; every run if left out.")
                .field("start_date", Parameter.Type.TIME, "Only runs with this logical date or a later one.")
                .field("end_date", Parameter.Type.TIME, "Only runs with this logical date or an earlier one.")
                .field("task_ids", Parameter.Type.LIST, "Each an id, or an id and a map index; every task if left out.")
                .field("only_failed", Parameter.Type.BOOLEAN, "Only tasks that failed; true by default.")
                .field("only_running", Parameter.Type.BOOLEAN, "Only tasks that are running.")
                .field("prevent_running_task", Parameter.Type.BOOLEAN, "Answer 409 if one of the tasks is running.")
                .field("run_on_latest_version", Parameter.Type.BOOLEAN, "Move the runs to the DAG's current version.")
                .audit("task.clear")
                .json(TaskInstanceResponse.Collection.class, this::clear);
        register(routes, TaskAddress.IN_QUERY);
    }

    void register(Routes routes, TaskAddress address) {
        marking(address.declare(routes.patch(
                        address.path(), Role.OPERATOR, "Mark " + address.subject() + ", or set its note.")))
                .audit("task.mark")
                .json(TaskInstanceResponse.Collection.class, request -> mark(request, address, false));
        marking(address.declare(routes.patch(
                        address.path() + "/dry_run",
                        Role.OPERATOR,
                        "List what a mark of " + address.subject() + " would change.")))
                .unaudited()
                .json(TaskInstanceResponse.Collection.class, request -> mark(request, address, true));
    }

    private static Route.Builder marking(Route.Builder route) {
        return reaching(AirflowBody.masked(route))
                .field("new_state", Parameter.Type.STRING, "success, failed or skipped.")
                .field("note", Parameter.Type.STRING, "Any remark.");
    }

    private static Route.Builder reaching(Route.Builder route) {
        return route.field("include_upstream", Parameter.Type.BOOLEAN, "Also the tasks before.")
                .field("include_downstream", Parameter.Type.BOOLEAN, "Also the tasks after.")
                .field("include_past", Parameter.Type.BOOLEAN, "Also in runs with earlier logical dates.")
                .field("include_future", Parameter.Type.BOOLEAN, "Also in runs with later logical dates.");
    }

    private TaskInstanceResponse.Collection clear(Request request) {
        AirflowBody body = new AirflowBody(
                request,
                "dry_run",
                "dag_run_id",
                "start_date",
                "end_date",
                "task_ids",
                "only_failed",
                "only_running",
                "prevent_running_task",
                "reset_dag_runs",
                "run_on_latest_version",
                "include_upstream",
                "include_downstream",
                "include_past",
                "include_future");
        body.refuseUnless("reset_dag_runs", JsonNode::booleanValue);
        String dagId = scheduler.dags().get(request.path("dag_id")).id();
        TaskChoice choice = toClear(body);
        List<String> runIds = body.text("dag_run_id")
                .map(runId -> around(scheduler.runs().get(dagId, runId), body))
                .orElseGet(() -> between(dagId, body.time("start_date"), body.time("end_date")));
        body.text("dag_run_id").ifPresent(runId -> request.audit("run_id", runId));
        boolean dryRun = body.flag("dry_run").orElse(true);
        request.audit("dry_run", dryRun);
        if (dryRun) {
            return TaskInstanceResponse.of(tasks.preview(dagId, runIds, choice));
        }
        if (body.isSet("prevent_running_task")
                && tasks.preview(dagId, runIds, choice).stream().anyMatch(task -> task.state() == TaskState.RUNNING)) {
            throw ApiException.conflict("One of the tasks is running");
        }
        List<TaskView> cleared = tasks.clear(
                dagId,
                runIds,
                choice,
                body.isSet("run_on_latest_version"),
                request.caller().name());
        request.audit("tasks", cleared.size());
        return TaskInstanceResponse.of(cleared);
    }

    private static TaskChoice toClear(AirflowBody body) {
        Optional<List<TaskChoice.Item>> named = body.taskIds("task_ids");
        if (named.filter(List::isEmpty).isPresent()) {
            throw ApiException.invalid("'task_ids' must name a task, or be left out", "body", "task_ids");
        }
        boolean onlyFailed = body.flag("only_failed").orElse(true);
        if (onlyFailed && body.isSet("only_running")) {
            throw ApiException.invalid("'only_running' needs 'only_failed' to be false", "body", "only_running");
        }
        TaskChoice choice = widen(TaskChoice.of(named.orElse(List.of())), body);
        return onlyFailed ? choice.onlyFailed() : body.isSet("only_running") ? choice.onlyRunning() : choice;
    }

    private TaskInstanceResponse.Collection mark(Request request, TaskAddress address, boolean dryRun) {
        AirflowBody body = new AirflowBody(
                request,
                "new_state",
                "note",
                "include_upstream",
                "include_downstream",
                "include_past",
                "include_future");
        TaskView task = address.task(tasks, request);
        if (task.mapIndex() != TaskInstanceRoutes.NOT_MAPPED) {
            request.audit("map_index", task.mapIndex());
        }
        Optional<TaskState> state =
                body.choice("new_state", List.of(TaskState.SUCCESS, TaskState.FAILED, TaskState.SKIPPED));
        if (!dryRun) {
            body.text("note").ifPresent(note -> tasks.setNote(task, note));
        }
        if (state.isEmpty()) {
            return TaskInstanceResponse.of(List.of(address.task(tasks, request)));
        }
        List<String> runIds = around(scheduler.runs().get(task.dagId(), task.runId()), body);
        TaskChoice choice =
                widen(TaskChoice.ofItem(task.taskId(), task.mapIndex()), body).except(state.get());
        if (dryRun) {
            return TaskInstanceResponse.of(tasks.preview(task.dagId(), runIds, choice));
        }
        request.audit("new_state", state.get().word());
        List<TaskView> marked = tasks.mark(
                task.dagId(), runIds, choice, state.get(), request.caller().name());
        if (marked.isEmpty()) {
            throw ApiException.conflict("The task '" + task.taskId() + "' is already "
                    + task.state().word());
        }
        return TaskInstanceResponse.of(marked);
    }

    private static TaskChoice widen(TaskChoice choice, AirflowBody body) {
        TaskChoice wider = body.isSet("include_upstream") ? choice.withUpstream() : choice;
        return body.isSet("include_downstream") ? wider.withDownstream() : wider;
    }

    private List<String> around(RunView run, AirflowBody body) {
        boolean past = body.isSet("include_past");
        boolean future = body.isSet("include_future");
        if (!past && !future) {
            return List.of(run.runId());
        }
        if (run.logicalDate() == null) {
            throw new ApiException(400, "The run '" + run.runId() + "' has no logical date, so no past or future");
        }
        Optional<Instant> date = Optional.of(run.logicalDate());
        return between(run.dagId(), past ? Optional.empty() : date, future ? Optional.empty() : date);
    }

    private List<String> between(String dagId, Optional<Instant> from, Optional<Instant> to) {
        Selection selection = Selection.ALL.where("dag_id", dagId);
        if (from.isPresent()) {
            selection = selection.where("logical_date", FilterOperator.AT_LEAST, from.get());
        }
        if (to.isPresent()) {
            selection = selection.where("logical_date", FilterOperator.AT_MOST, to.get());
        }
        return scheduler.runs().list(selection).items().stream()
                .map(RunView::runId)
                .toList();
    }
}
