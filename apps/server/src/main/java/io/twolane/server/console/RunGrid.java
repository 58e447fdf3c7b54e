package io.twolane.server.console;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.DagView;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A page of a DAG's runs, with only the state of each task. */
final class RunGrid {
    private static final int USUAL_RUNS = 20;
    private static final int MAX_RUNS = 100;

    record Column(RunSummary run, Map<String, String> tasks) {}

    /**
     * The answer.
     *
     * @param graph that of the DAG's current version
     * @param runs the newest first
     */
    record Grid(GraphShape graph, List<Column> runs, long total) {}

    private final Scheduler scheduler;

    RunGrid(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void register(Routes routes) {
        routes.get("/api/console/dags/{id}/grid", Role.VIEWER, "Give the state of each task in a page of runs.")
                .query("state", Parameter.Type.STRING, "Only the runs in this state.")
                .paged()
                .json(Grid.class, this::grid);
    }

    private Grid grid(Request request) {
        DagView dag = scheduler.dags().get(request.path("id"));
        Selection newest = Selection.ALL
                .where("dag_id", dag.id())
                .orderBy("-run_after", "-id")
                .page(request.limit(USUAL_RUNS, MAX_RUNS), request.offset());
        Page<RunView> runs = scheduler
                .runs()
                .list(request.query()
                        .choice("state", RunState.class)
                        .map(state -> newest.where("state", state.word()))
                        .orElse(newest));
        Map<Long, Map<String, TaskState>> states = scheduler.tasks().grid(runs.items());
        return new Grid(
                GraphShape.of(dag.dag().graph()),
                runs.items().stream()
                        .map(run -> column(run, states.getOrDefault(run.key(), Map.of())))
                        .toList(),
                runs.total());
    }

    private static Column column(RunView run, Map<String, TaskState> states) {
        Map<String, String> words = new LinkedHashMap<>();
        states.forEach((task, state) -> words.put(task, state.word()));
        return new Column(RunSummary.of(run), words);
    }
}
