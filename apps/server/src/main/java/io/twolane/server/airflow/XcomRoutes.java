package io.twolane.server.airflow;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;

/** The values that tasks pass on, which Airflow calls XComs. */
final class XcomRoutes {
    private static final String ALL = TaskInstanceRoutes.TASK + "/xcomEntries";
    private static final String ALWAYS_TEXT = "Changes nothing, since every value is text.";

    private final Scheduler scheduler;
    private final SecretResolver secrets;
    private final ListFilters filters = new ListFilters(
                    ListFilter.text("xcom_key", "key"),
                    ListFilter.integer("map_index", "map_index"),
                    ListFilter.integer("map_index_filter", "map_index"),
                    ListFilter.pattern("xcom_key_pattern", "key"),
                    ListFilter.pattern("dag_display_name_pattern", "dag_id"),
                    ListFilter.pattern("run_id_pattern", "run_id"),
                    ListFilter.pattern("task_id_pattern", "task_id"))
            .times("logical_date", "run_after");

    XcomRoutes(Scheduler scheduler, SecretResolver secrets) {
        this.scheduler = scheduler;
        this.secrets = secrets;
    }

    void register(Routes routes) {
        filters.declare(routes.get(
                        ALL, Role.VIEWER, "List the keys of passed values; ~ stands for every DAG, run or task."))
                .json(XcomResponse.Collection.class, this::list);
        // A value may be a credential that the task fetched, which nothing here can know to mask.
        routes.get(ALL + "/{xcom_key}", Role.OPERATOR, "Get a passed value, with secrets masked.")
                .query("map_index", Parameter.Type.INTEGER, "The item, if the task is mapped.")
                .query("deserialize", Parameter.Type.BOOLEAN, ALWAYS_TEXT)
                .query("stringify", Parameter.Type.BOOLEAN, ALWAYS_TEXT)
                .json(XcomResponse.WithValue.class, this::show);
    }

    private XcomResponse.Collection list(Request request) {
        Selection selection = filters.select(request);
        String dagId = request.path("dag_id");
        String runId = request.path("dag_run_id");
        String taskId = request.path("task_id");
        if (!dagId.equals(RunRoutes.ANY)) {
            selection = selection.where("dag_id", scheduler.dags().get(dagId).id());
        }
        if (!runId.equals(RunRoutes.ANY)) {
            selection = selection.where("run_id", runId);
        }
        if (!taskId.equals(RunRoutes.ANY)) {
            selection = selection.where("task_id", taskId);
        }
        return XcomResponse.of(scheduler.passedValues().list(selection));
    }

    private XcomResponse.WithValue show(Request request) {
        TaskView task = scheduler
                .tasks()
                .get(request.path("dag_id"), request.path("dag_run_id"), TaskInstanceRoutes.taskId(request));
        String key = request.path("xcom_key");
        Selection one = Selection.ALL
                .where("dag_id", task.dagId())
                .where("run_id", task.runId())
                .where("task_id", task.taskId())
                .where("key", key);
        return scheduler
                .passedValues()
                .show(one, secrets.hidden())
                .map(shown -> new XcomResponse.WithValue(XcomResponse.of(shown.entry()), shown.value()))
                .orElseThrow(
                        () -> ApiException.notFound("The task '" + task.taskId() + "' has passed on no '" + key + "'"));
    }
}
