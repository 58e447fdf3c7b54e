package io.twolane.server.airflow;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.BackfillRequest;
import io.twolane.scheduler.control.BackfillRequest.Reprocess;
import io.twolane.scheduler.control.Backfills;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import io.twolane.server.http.Routes;
import java.util.List;

/** Backfills. */
final class BackfillRoutes {
    private static final String ALL = "/api/v2/backfills";
    private static final String ONE = ALL + "/{backfill_id}";
    private static final int USUAL_ACTIVE_RUNS = 10;

    private final Backfills backfills;
    private final ListFilters filters = new ListFilters(ListFilter.text("dag_id", "dag_id"));

    BackfillRoutes(Scheduler scheduler) {
        this.backfills = scheduler.backfills();
    }

    void register(Routes routes) {
        filters.declare(routes.get(ALL, Role.VIEWER, "List backfills."))
                .json(
                        BackfillResponse.Collection.class,
                        request -> BackfillResponse.of(backfills.list(filters.select(request))));
        fields(routes.post(ALL, Role.OPERATOR, "Run a DAG's past intervals."))
                .audit("backfill.create")
                .json(BackfillResponse.class, request -> {
                    BackfillRequest asked = read(request);
                    request.audit("dag_id", asked.dagId());
                    return BackfillResponse.of(
                            backfills.create(asked, request.caller().name()));
                });
        fields(routes.post(ALL + "/dry_run", Role.OPERATOR, "List the logical dates that a backfill would run."))
                .unaudited()
                .json(
                        BackfillResponse.DryRun.class,
                        request -> BackfillResponse.DryRun.of(backfills.preview(read(request))));
        routes.get(ONE, Role.VIEWER, "Get a backfill.")
                .json(BackfillResponse.class, request -> BackfillResponse.of(backfills.get(id(request))));
        routes.put(ONE + "/pause", Role.OPERATOR, "Hold back a backfill's queued runs.")
                .audit("backfill.pause")
                .json(BackfillResponse.class, request -> BackfillResponse.of(backfills.setPaused(id(request), true)));
        routes.put(ONE + "/unpause", Role.OPERATOR, "Let a backfill go on.")
                .audit("backfill.unpause")
                .json(BackfillResponse.class, request -> BackfillResponse.of(backfills.setPaused(id(request), false)));
        routes.put(ONE + "/cancel", Role.OPERATOR, "Fail a backfill's queued runs.")
                .audit("backfill.cancel")
                .json(
                        BackfillResponse.class,
                        request -> BackfillResponse.of(
                                backfills.cancel(id(request), request.caller().name())));
    }

    private static Route.Builder fields(Route.Builder route) {
        return route.field("dag_id", Parameter.Type.STRING, "The DAG.")
                .field("from_date", Parameter.Type.TIME, "The first logical date.")
                .field("to_date", Parameter.Type.TIME, "The last logical date.")
                .field("dag_run_conf", Parameter.Type.OBJECT, "The conf of each run.")
                .field(
                        "reprocess_behavior",
                        Parameter.Type.STRING,
                        "Which existing runs to repeat: none, failed or completed.")
                .field(
                        "max_active_runs",
                        Parameter.Type.INTEGER,
                        "How many of its runs may run at once; 10 by default.")
                .field("run_backwards", Parameter.Type.BOOLEAN, "Newest first.");
    }

    private static BackfillRequest read(Request request) {
        AirflowBody body = new AirflowBody(
                request,
                "dag_id",
                "from_date",
                "to_date",
                "dag_run_conf",
                "reprocess_behavior",
                "max_active_runs",
                "run_backwards",
                "run_on_latest_version");
        body.refuseUnless("run_on_latest_version", JsonNode::booleanValue);
        return new BackfillRequest(
                body.text("dag_id").orElseThrow(() -> AirflowBody.missing("dag_id")),
                body.time("from_date").orElseThrow(() -> AirflowBody.missing("from_date")),
                body.time("to_date").orElseThrow(() -> AirflowBody.missing("to_date")),
                body.object("dag_run_conf"),
                body.choice("reprocess_behavior", List.of(Reprocess.values())).orElse(Reprocess.NONE),
                body.integer("max_active_runs").orElse(USUAL_ACTIVE_RUNS),
                body.isSet("run_backwards"));
    }

    private static int id(Request request) {
        return TaskInstanceRoutes.number(request, "backfill_id");
    }
}
