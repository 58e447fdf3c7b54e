package io.twolane.server.airflow;

import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.control.Tasks;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Route;

/** The two ways in which Airflow's routes name one item of a mapped task. */
enum TaskAddress {
    IN_QUERY(TaskInstanceRoutes.TASK, "a task"),
    IN_PATH(TaskInstanceRoutes.TASK + "/{map_index}", "an item of a mapped task");

    private static final String INDEX = "map_index";

    private final String path;
    private final String subject;

    TaskAddress(String path, String subject) {
        this.path = path;
        this.subject = subject;
    }

    String path() {
        return path;
    }

    /** What the route is about, for its summary. */
    String subject() {
        return subject;
    }

    Route.Builder declare(Route.Builder route) {
        return this == IN_PATH ? route : route.query(INDEX, Parameter.Type.INTEGER, "The item, if the task is mapped.");
    }

    /** The task or the item. Without an index, a mapped task stands for all its items. */
    TaskView task(Tasks tasks, Request request) {
        return tasks.get(request.path("dag_id"), request.path("dag_run_id"), request.path("task_id"), index(request));
    }

    /** As {@link #task}, for what only a task that runs has, such as tries and logs. */
    TaskView instance(Tasks tasks, Request request) {
        TaskView task = task(tasks, request);
        if (task.items() > 0) {
            throw ApiException.notFound("The task '" + task.taskId() + "' is mapped, so it needs a map_index from 0 to "
                    + (task.items() - 1));
        }
        return task;
    }

    private int index(Request request) {
        int whole = TaskInstanceRoutes.NOT_MAPPED;
        if (this == IN_QUERY) {
            return request.query().integer(INDEX, whole, Integer.MAX_VALUE).orElse(whole);
        }
        return request.path(INDEX).equals(String.valueOf(whole)) ? whole : TaskInstanceRoutes.number(request, INDEX);
    }
}
