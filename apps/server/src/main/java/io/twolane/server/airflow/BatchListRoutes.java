package io.twolane.server.airflow;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import io.twolane.server.http.Routes;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The lists of runs and of task instances whose filters come in a body, so that they can name many DAGs. */
final class BatchListRoutes {
    private static final int USUAL_LIMIT = 100;
    private static final List<Parameter> PAGING = List.of(
            new Parameter("order_by", Parameter.Type.STRING, "A field to sort by; a minus before it sorts downwards."),
            new Parameter("page_limit", Parameter.Type.INTEGER, "The most rows to give."),
            new Parameter("page_offset", Parameter.Type.INTEGER, "How many rows to skip."));

    private final Scheduler scheduler;
    private final ListFilters runFilters = new ListFilters(
                    ListFilter.oneOf("dag_ids", "dag_id"),
                    ListFilter.oneOf("states", "state", RunState.values(), TaskState.NONE.word()),
                    RunRoutes.confContains())
            .number("duration")
            .times("logical_date", "run_after", "start_date", "end_date");
    private final ListFilters taskFilters = new ListFilters(
                    ListFilter.oneOf("dag_ids", "dag_id"),
                    ListFilter.oneOf("dag_run_ids", "run_id"),
                    ListFilter.oneOf("task_ids", "task_id"),
                    ListFilter.oneOf("state", "state", TaskState.values(), "queued", "restarting", "deferred"),
                    ListFilter.oneOf("pool", "pool"),
                    ListFilter.lacking("queue", Parameter.Type.LIST),
                    ListFilter.lacking("executor", Parameter.Type.LIST))
            .number("duration")
            .times("logical_date", "run_after", "start_date", "end_date");

    BatchListRoutes(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void register(Routes routes) {
        declare(
                        routes.post(
                                DagRoutes.DAG + "/dagRuns/list",
                                Role.VIEWER,
                                "List the runs of many DAGs. The path has ~."),
                        runFilters)
                .json(
                        DagRunResponse.Collection.class,
                        request -> DagRunResponse.of(scheduler.runs().list(select(request, runFilters, "dag_id"))));
        declare(
                        routes.post(
                                RunRoutes.RUN + "/taskInstances/list",
                                Role.VIEWER,
                                "List the tasks of many runs. The path has ~ twice."),
                        taskFilters)
                .json(
                        TaskInstanceResponse.Collection.class,
                        request -> TaskInstanceResponse.of(
                                scheduler.tasks().list(select(request, taskFilters, "dag_id", "dag_run_id"))));
    }

    private static Route.Builder declare(Route.Builder route, ListFilters filters) {
        fields(filters).forEach(field -> route.field(field.name(), field.type(), field.description()));
        return route.unaudited();
    }

    private static Selection select(Request request, ListFilters filters, String... inPath) {
        for (String name : inPath) {
            if (!request.path(name).equals(RunRoutes.ANY)) {
                throw ApiException.invalid("'" + name + "' must be ~ here; the body has the filters", "path", name);
            }
        }
        // A filter in the address would be passed over, and so would give every row.
        request.query().allowOnly(List.of());
        List<Parameter> fields = fields(filters);
        AirflowBody body =
                new AirflowBody(request, fields.stream().map(Parameter::name).toArray(String[]::new));
        Parameters given =
                Parameters.ofBody(fields.stream().collect(Collectors.toMap(Parameter::name, body::asParameter)));
        return filters.select(
                given,
                given.integer("page_limit", 0, Integer.MAX_VALUE).orElse(USUAL_LIMIT),
                given.integer("page_offset", 0, Integer.MAX_VALUE).orElse(0));
    }

    private static List<Parameter> fields(ListFilters filters) {
        return Stream.concat(filters.parameters().stream(), PAGING.stream()).toList();
    }
}
