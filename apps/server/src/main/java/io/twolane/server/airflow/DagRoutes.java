package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.control.DagView;
import io.twolane.scheduler.control.Dags;
import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.DagVersion;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import io.twolane.server.http.Routes;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** DAGs, their tasks and their sources. */
final class DagRoutes {
    static final String DAG = "/api/v2/dags/{dag_id}";

    private enum TagMatch {
        ANY,
        ALL
    }

    record DagSource(@JsonUnwrapped DagName dag, int versionNumber, String content) {}

    private final Dags dags;
    private final ListFilters filters = new ListFilters(
                    ListFilter.pattern("dag_id_pattern", "dag_id"),
                    ListFilter.pattern("dag_display_name_pattern", "dag_id"),
                    ListFilter.flag("paused", "is_paused"),
                    ListFilter.flag("has_import_errors", "has_import_errors"),
                    ListFilter.oneOf("last_dag_run_state", "last_run_state", RunState.values()),
                    ListFilter.oneOf("dag_run_state", "last_run_state", RunState.values()),
                    ListFilter.oneOf("timetable_type", "timetable_type"),
                    ListFilter.flag("has_asset_schedule", "has_asset_schedule"),
                    ListFilter.pattern("asset_dependency", "asset_dependency"),
                    ListFilter.hasAny("owners", "owners"),
                    ListFilter.lacking("bundle_version", Parameter.Type.STRING),
                    ListFilter.bundleName(),
                    ListFilter.alike(
                            new Parameter("is_favorite", Parameter.Type.BOOLEAN, "No DAG is."),
                            query -> query.flag("is_favorite").orElse(false)))
            .time("dag_run_start_date", "last_run_start_date")
            .time("dag_run_end_date", "last_run_end_date");

    DagRoutes(Dags dags) {
        this.dags = dags;
    }

    void register(Routes routes) {
        filtered(routes.get("/api/v2/dags", Role.VIEWER, "List DAGs."))
                .json(DagResponse.Collection.class, request -> DagResponse.of(dags.list(select(request))));
        filtered(AirflowBody.masked(routes.patch(
                        "/api/v2/dags", Role.OPERATOR, "Pause or unpause the DAGs that the filters match.")))
                .field("is_paused", Parameter.Type.BOOLEAN, "Whether to pause them.")
                .audit("dag.pause")
                .json(DagResponse.Collection.class, this::pauseAll);
        routes.get(DAG, Role.VIEWER, "Get a DAG.").json(DagResponse.class, request -> DagResponse.of(dag(request)));
        AirflowBody.masked(routes.patch(DAG, Role.OPERATOR, "Pause or unpause a DAG."))
                .field("is_paused", Parameter.Type.BOOLEAN, "Whether to pause it.")
                .audit("dag.pause")
                .json(
                        DagResponse.class,
                        request -> DagResponse.of(dags.setPaused(request.path("dag_id"), paused(request))));
        routes.get(DAG + "/details", Role.VIEWER, "Get a DAG with its dates, zone and params.")
                .json(DagDetailsResponse.class, request -> DagDetailsResponse.of(dag(request)));
        routes.get(DAG + "/tasks", Role.VIEWER, "List a DAG's tasks.")
                .query("order_by", Parameter.Type.STRING, "task_id or -task_id.")
                .json(TaskResponse.Collection.class, this::tasks);
        routes.get(DAG + "/tasks/{task_id}", Role.VIEWER, "Get a task of a DAG.")
                .json(TaskResponse.class, this::task);
        routes.get("/api/v2/dagSources/{dag_id}", Role.VIEWER, "Get a DAG's YAML, bare if text/plain is asked for.")
                .query("version_number", Parameter.Type.INTEGER, "An earlier version.")
                .jsonOr("text/plain", DagSource.class, this::source);
    }

    private Route.Builder filtered(Route.Builder route) {
        return filters.declare(route)
                .query("tags", Parameter.Type.LIST, "Only DAGs with these tags.")
                .query("tags_match_mode", Parameter.Type.STRING, "any (the default) or all.")
                .query(
                        "exclude_stale",
                        Parameter.Type.BOOLEAN,
                        "Whether to leave out DAGs whose file is gone; true by default.");
    }

    private Selection select(Request request) {
        Selection selection = filters.select(request);
        if (request.query().flag("exclude_stale").orElse(true)) {
            selection = selection.where("is_stale", false);
        }
        boolean all = request.query().choice("tags_match_mode", TagMatch.class).orElse(TagMatch.ANY) == TagMatch.ALL;
        List<String> tags = request.queries("tags");
        return tags.isEmpty()
                ? selection
                : selection.where("tags", all ? FilterOperator.HAS_ALL : FilterOperator.HAS_ANY, tags);
    }

    private DagResponse.Collection pauseAll(Request request) {
        // A filter that was passed over here would pause every DAG.
        List<String> known = new ArrayList<>(filters.names());
        known.addAll(List.of("tags", "tags_match_mode", "exclude_stale", "update_mask"));
        request.query().allowOnly(known);
        boolean paused = paused(request);
        Page<DagView> matched = dags.list(select(request));
        request.audit("dags", matched.items().stream().map(DagView::id).toList());
        return DagResponse.of(new Page<>(
                matched.items().stream()
                        .map(dag -> dags.setPaused(dag.id(), paused))
                        .toList(),
                matched.total()));
    }

    private TaskResponse.Collection tasks(Request request) {
        Dag dag = dag(request).dag();
        Comparator<Task> order = switch (request.query("order_by").orElse("task_id")) {
            case "task_id" -> Comparator.comparing(Task::id);
            case "-task_id" -> Comparator.comparing(Task::id).reversed();
            default -> throw new ApiException(400, "Tasks can be sorted only by task_id");
        };
        List<TaskResponse> tasks = dag.graph().tasks().stream()
                .sorted(order)
                .map(task -> TaskResponse.of(dag, task))
                .toList();
        return new TaskResponse.Collection(tasks, tasks.size());
    }

    private TaskResponse task(Request request) {
        Dag dag = dag(request).dag();
        String id = request.path("task_id");
        if (!dag.graph().has(id)) {
            throw ApiException.notFound("The DAG '" + dag.id() + "' has no task '" + id + "'");
        }
        return TaskResponse.of(dag, dag.graph().task(id));
    }

    private void source(Request request, JsonReply<DagSource> json) {
        DagVersion version = request.query()
                .integer("version_number", 0, Integer.MAX_VALUE)
                .map(number -> dags.version(request.path("dag_id"), number))
                .orElseGet(() -> dag(request).version());
        String source = version.dag().shownSource();
        if (request.prefers("text/plain")) {
            request.context().contentType("text/plain; charset=utf-8").result(source.getBytes(StandardCharsets.UTF_8));
        } else {
            json.send(new DagSource(DagName.of(version.dag().id()), version.number(), source));
        }
    }

    private DagView dag(Request request) {
        return dags.get(request.path("dag_id"));
    }

    private static boolean paused(Request request) {
        boolean paused = new AirflowBody(request, "is_paused")
                .flag("is_paused")
                .orElseThrow(() -> AirflowBody.missing("is_paused"));
        request.audit("is_paused", paused);
        return paused;
    }
}
