package io.twolane.server.airflow;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.PassedValues;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.util.Optional;

/** The values that tasks pass on, which Airflow calls XComs. */
final class XcomRoutes {
    private static final String ALL = TaskInstanceRoutes.TASK + "/xcomEntries";
    private static final String ONE = ALL + "/{xcom_key}";
    private static final String ITEM = "The item, if the task is mapped.";
    private static final String VALUE = "Text. Any other JSON is stored as its text.";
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
        routes.get(ONE, Role.OPERATOR, "Get a passed value, with secrets masked.")
                .query("map_index", Parameter.Type.INTEGER, ITEM)
                .query("deserialize", Parameter.Type.BOOLEAN, ALWAYS_TEXT)
                .query("stringify", Parameter.Type.BOOLEAN, ALWAYS_TEXT)
                .json(XcomResponse.WithValue.class, request -> show(task(request), request.path("xcom_key")));
        // A DAG may trust its own tasks' values more than a conf, which an operator can set.
        routes.post(ALL, Role.ADMIN, "Add a passed value to a task that has ended.")
                .field("key", Parameter.Type.STRING, "Its key.")
                .field("value", Parameter.Type.STRING, VALUE)
                .field("map_index", Parameter.Type.INTEGER, ITEM)
                .audit("xcom.create")
                .status(201)
                .json(XcomResponse.WithValue.class, this::add);
        routes.patch(ONE, Role.ADMIN, "Change a passed value. Tasks that have read it do not run again.")
                .field("value", Parameter.Type.STRING, VALUE)
                .field("map_index", Parameter.Type.INTEGER, ITEM)
                .audit("xcom.change")
                .json(XcomResponse.WithValue.class, this::replace);
        routes.delete(ONE, Role.ADMIN, "Delete a passed value.")
                .query("map_index", Parameter.Type.INTEGER, ITEM)
                .audit("xcom.delete")
                .empty(request -> scheduler.passedValues().remove(task(request), request.path("xcom_key")));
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

    private XcomResponse.WithValue add(Request request) {
        AirflowBody body = new AirflowBody(request, "key", "value", "map_index");
        String key = body.text("key").orElseThrow(() -> AirflowBody.missing("key"));
        TaskView task = task(request, body.integer("map_index"));
        request.audit("key", key);
        scheduler.passedValues().add(task, key, value(request));
        return show(task, key);
    }

    private XcomResponse.WithValue replace(Request request) {
        TaskView task = task(request, new AirflowBody(request, "value", "map_index").integer("map_index"));
        String key = request.path("xcom_key");
        String value = value(request);
        // A client that sends back what it has read must not replace a secret by its mask.
        if (!value.equals(show(task, key).value())) {
            scheduler.passedValues().replace(task, key, value);
        }
        return show(task, key);
    }

    private XcomResponse.WithValue show(TaskView task, String key) {
        PassedValues.Shown shown = scheduler.passedValues().show(task, key, secrets.hidden());
        return new XcomResponse.WithValue(XcomResponse.of(shown.entry()), shown.value());
    }

    private TaskView task(Request request) {
        return task(request, request.query().integer("map_index", TaskKey.WHOLE, Integer.MAX_VALUE));
    }

    private TaskView task(Request request, Optional<Integer> mapIndex) {
        mapIndex.filter(index -> index != TaskKey.WHOLE).ifPresent(index -> request.audit("map_index", index));
        return scheduler
                .tasks()
                .get(
                        request.path("dag_id"),
                        request.path("dag_run_id"),
                        request.path("task_id"),
                        mapIndex.orElse(TaskKey.WHOLE));
    }

    private static String value(Request request) {
        JsonNode value = request.body().path("value");
        if (value.isMissingNode() || value.isNull()) {
            throw AirflowBody.missing("value");
        }
        return value.isTextual() ? value.textValue() : Json.write(value);
    }
}
