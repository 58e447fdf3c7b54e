package io.twolane.server.console;

import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Runs;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.Selection.Condition;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.RunType;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The runs of every DAG, each with the zone in which to show its times. */
final class RunListing {
    private static final int USUAL_ROWS = 25;
    private static final int MAX_ROWS = 200;

    record ListedRun(
            String dagId,
            String timezone,
            RunSummary run,
            @Nullable String triggeredBy,
            @Nullable String reason) {}

    record ListedRuns(List<ListedRun> rows, long total) {}

    private final Runs runs;

    RunListing(Runs runs) {
        this.runs = runs;
    }

    void register(Routes routes) {
        routes.get("/api/console/runs", Role.VIEWER, "List the runs of every DAG, the last to be due first.")
                .query("dag", Parameter.Type.STRING, "Text to find in the DAG's id.")
                .query("run", Parameter.Type.STRING, "Text to find in the run's id.")
                .query("state", Parameter.Type.STRING, "Only the runs in this state.")
                .query("type", Parameter.Type.STRING, "Only the runs of this type.")
                .query("from", Parameter.Type.TIME, "Only the runs that were due from this time on.")
                .paged()
                .json(ListedRuns.class, this::list);
    }

    private ListedRuns list(Request request) {
        Parameters query = request.query();
        List<Condition> conditions = Stream.of(
                        query.text("dag").map(text -> matching("dag_id", text)),
                        query.text("run").map(text -> matching("run_id", text)),
                        query.choice("state", RunState.class).map(state -> equal("state", state.word())),
                        query.choice("type", RunType.class).map(type -> equal("run_type", type.word())),
                        request.time("from").map(from -> new Condition("run_after", FilterOperator.AT_LEAST, from)))
                .flatMap(Optional::stream)
                .toList();
        Page<RunView> page = runs.list(new Selection(
                conditions, List.of("-run_after", "-id"), request.limit(USUAL_ROWS, MAX_ROWS), request.offset()));
        return new ListedRuns(page.items().stream().map(RunListing::row).toList(), page.total());
    }

    private static Condition matching(String field, String text) {
        return new Condition(field, FilterOperator.MATCHES, List.of(text.strip()));
    }

    private static Condition equal(String field, String word) {
        return new Condition(field, FilterOperator.EQUAL, word);
    }

    private static ListedRun row(RunView run) {
        return new ListedRun(
                run.dagId(), run.version().dag().zone().getId(), RunSummary.of(run), run.triggeredBy(), run.reason());
    }
}
