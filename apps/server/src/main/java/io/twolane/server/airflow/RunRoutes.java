package io.twolane.server.airflow;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Runs;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.RunType;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** DAG runs. */
final class RunRoutes {
    static final String RUN = DagRoutes.DAG + "/dagRuns/{dag_run_id}";

    /** In a path, stands for every DAG or every run. */
    static final String ANY = "~";

    private final Scheduler scheduler;
    private final Runs runs;
    private final ListFilters filters = new ListFilters(
                    ListFilter.oneOf("state", "state", RunState.values()),
                    ListFilter.oneOf("run_type", "run_type", RunType.values(), "asset_materialization"),
                    ListFilter.pattern("run_id_pattern", "run_id"),
                    ListFilter.pattern("dag_id_pattern", "dag_id"),
                    ListFilter.pattern("triggering_user_name_pattern", "triggering_user_name"),
                    ListFilter.integers("dag_version", "version_number"),
                    confContains(),
                    ListFilter.lacking("bundle_version", Parameter.Type.STRING),
                    ListFilter.lacking("partition_key_pattern", Parameter.Type.STRING))
            .number("duration")
            .times("logical_date", "run_after", "start_date", "end_date", "updated_at");

    RunRoutes(Scheduler scheduler) {
        this.scheduler = scheduler;
        this.runs = scheduler.runs();
    }

    void register(Routes routes) {
        filters.declare(routes.get(
                        DagRoutes.DAG + "/dagRuns", Role.VIEWER, "List a DAG's runs, or with ~ every DAG's."))
                .json(DagRunResponse.Collection.class, this::list);
        routes.post(DagRoutes.DAG + "/dagRuns", Role.OPERATOR, "Trigger a run. A repeated dag_run_id is a 409.")
                .field("dag_run_id", Parameter.Type.STRING, "Its id; one is made up if left out.")
                .field("conf", Parameter.Type.OBJECT, "Values that override the DAG's params.")
                .field("logical_date", Parameter.Type.TIME, "Its logical date, which no other run of the DAG may have.")
                .field("data_interval_start", Parameter.Type.TIME, "The start of the interval that it covers.")
                .field("data_interval_end", Parameter.Type.TIME, "The end of the interval that it covers.")
                .field("run_after", Parameter.Type.TIME, "It stays queued until then.")
                .field("note", Parameter.Type.STRING, "Any remark.")
                .audit("dag.trigger")
                .json(DagRunResponse.class, this::trigger);
        routes.get(RUN, Role.VIEWER, "Get a run.")
                .json(DagRunResponse.class, request -> DagRunResponse.of(run(request)));
        AirflowBody.masked(routes.patch(
                        RUN, Role.OPERATOR, "Cancel a run, mark it a success or queue it again; or set its note."))
                .field("state", Parameter.Type.STRING, "failed, success or queued.")
                .field("note", Parameter.Type.STRING, "Any remark.")
                .audit("run.change")
                .json(DagRunResponse.class, this::change);
        routes.delete(RUN, Role.OPERATOR, "Delete a run that is not running, with its logs.")
                .audit("run.delete")
                .empty(request -> runs.delete(request.path("dag_id"), request.path("dag_run_id")));
        routes.post(RUN + "/clear", Role.OPERATOR, "Run a run's tasks again.")
                .field("dry_run", Parameter.Type.BOOLEAN, "Only list the tasks; true by default.")
                .field("only_failed", Parameter.Type.BOOLEAN, "Only the tasks that failed.")
                .field("run_on_latest_version", Parameter.Type.BOOLEAN, "Move the run to the DAG's current version.")
                .audit("run.clear")
                .json(ClearedRun.class, this::clear);
    }

    private DagRunResponse.Collection list(Request request) {
        Selection selection = filters.select(request);
        if (!request.path("dag_id").equals(ANY)) {
            selection = selection.where(
                    "dag_id", scheduler.dags().get(request.path("dag_id")).id());
        }
        return DagRunResponse.of(runs.list(selection));
    }

    private DagRunResponse trigger(Request request) {
        AirflowBody body = new AirflowBody(
                request,
                "dag_run_id",
                "conf",
                "logical_date",
                "data_interval_start",
                "data_interval_end",
                "run_after",
                "note",
                "partition_key");
        body.refuseUnless("partition_key", key -> false);
        Optional<Instant> start = body.time("data_interval_start");
        Optional<Instant> end = body.time("data_interval_end");
        if (start.isPresent() != end.isPresent()) {
            throw ApiException.invalid("give both ends of the data interval, or neither", "body", "data_interval_end");
        }
        RunView run = runs.trigger(
                request.path("dag_id"),
                new TriggerRequest(
                        body.text("dag_run_id").filter(id -> !id.isEmpty()).orElse(null),
                        body.object("conf"),
                        body.time("logical_date").orElse(null),
                        start.map(from -> new Interval(from, end.orElseThrow())).orElse(null),
                        body.time("run_after").orElse(null),
                        request.caller().name(),
                        body.text("note").orElse(null)));
        request.audit("run_id", run.runId());
        return DagRunResponse.of(run);
    }

    private DagRunResponse change(Request request) {
        AirflowBody body = new AirflowBody(request, "state", "note");
        Optional<RunState> state = body.choice("state", List.of(RunState.QUEUED, RunState.SUCCESS, RunState.FAILED));
        RunView run = body.text("note")
                .map(note -> runs.setNote(request.path("dag_id"), request.path("dag_run_id"), note))
                .orElseGet(() -> run(request));
        if (state.isEmpty()) {
            return DagRunResponse.of(run);
        }
        request.audit("state", state.get().word());
        String user = request.caller().name();
        return DagRunResponse.of(
                switch (state.get()) {
                    case FAILED -> runs.cancel(run.dagId(), run.runId(), user);
                    case SUCCESS -> runs.markSuccess(run.dagId(), run.runId(), user);
                    case QUEUED, RUNNING -> runs.reopen(run.dagId(), run.runId());
                });
    }

    private ClearedRun clear(Request request) {
        AirflowBody body = new AirflowBody(request, "dry_run", "only_failed", "run_on_latest_version");
        TaskChoice choice = body.isSet("only_failed") ? TaskChoice.all().onlyFailed() : TaskChoice.all();
        String dagId = request.path("dag_id");
        List<String> runIds = List.of(request.path("dag_run_id"));
        boolean dryRun = body.flag("dry_run").orElse(true);
        request.audit("dry_run", dryRun);
        if (dryRun) {
            return TaskInstanceResponse.of(scheduler.tasks().preview(dagId, runIds, choice));
        }
        scheduler
                .tasks()
                .clear(
                        dagId,
                        runIds,
                        choice,
                        body.isSet("run_on_latest_version"),
                        request.caller().name());
        return DagRunResponse.of(run(request));
    }

    private RunView run(Request request) {
        return runs.get(request.path("dag_id"), request.path("dag_run_id"));
    }

    static ListFilter confContains() {
        return ListFilter.of(
                new Parameter("conf_contains", Parameter.Type.STRING, "Text to find in the conf's JSON."),
                "conf",
                FilterOperator.CONTAINS,
                query -> query.text("conf_contains").map(RunRoutes::compact));
    }

    /** Airflow stores JSON with a space after each colon and comma, and Twolane with none. */
    private static String compact(String json) {
        return json.replace("\": ", "\":").replace(", \"", ",\"");
    }
}
