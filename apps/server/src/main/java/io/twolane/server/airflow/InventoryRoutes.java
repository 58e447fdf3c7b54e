package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.DagInventory;
import io.twolane.scheduler.control.Dags;
import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.DagVersion;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The tags and versions of DAGs, and the counts of their runs. */
final class InventoryRoutes {
    private static final String VERSIONS = DagRoutes.DAG + "/dagVersions";

    record Tags(List<String> tags, long totalEntries) {}

    record Stats(List<DagStats> dags, long totalEntries) {}

    record DagStats(@JsonUnwrapped DagName dag, List<StateCount> stats) {}

    record StateCount(String state, long count) {}

    private final Dags dags;
    private final DagInventory inventory;
    private final ListFilters tagFilters = new ListFilters(ListFilter.pattern("tag_name_pattern", "name"));
    private final ListFilters versionFilters = new ListFilters(
                    ListFilter.integer("version_number", "version_number"),
                    ListFilter.bundleName(),
                    ListFilter.lacking("bundle_version", Parameter.Type.STRING))
            .sameInEveryRow("bundle_name")
            .sameInEveryRow("bundle_version");

    InventoryRoutes(Scheduler scheduler) {
        this.dags = scheduler.dags();
        this.inventory = scheduler.inventory();
    }

    void register(Routes routes) {
        routes.get("/api/v2/dagStats", Role.VIEWER, "Count each DAG's runs by state.")
                .query("dag_ids", Parameter.Type.LIST, "Only these DAGs.")
                .json(Stats.class, this::stats);
        tagFilters
                .declare(routes.get("/api/v2/dagTags", Role.VIEWER, "List the tags that DAGs have."))
                .json(Tags.class, request -> {
                    Page<String> page = inventory.tags(tagFilters.select(request));
                    return new Tags(page.items(), page.total());
                });
        versionFilters
                .declare(routes.get(VERSIONS, Role.VIEWER, "List a DAG's versions, or with ~ every DAG's."))
                .json(DagVersionResponse.Collection.class, this::versions);
        routes.get(VERSIONS + "/{version_number}", Role.VIEWER, "Get a version of a DAG.")
                .json(
                        DagVersionResponse.class,
                        request -> DagVersionResponse.of(dags.version(
                                request.path("dag_id"), TaskInstanceRoutes.number(request, "version_number"))));
    }

    private Stats stats(Request request) {
        // Astronomer's adapter asks for every DAG with an empty id.
        List<String> ids =
                request.queries("dag_ids").stream().filter(id -> !id.isEmpty()).toList();
        Selection selection = ids.isEmpty() ? Selection.ALL : Selection.ALL.where("dag_id", FilterOperator.ONE_OF, ids);
        List<DagStats> stats = inventory.runCounts(selection).entrySet().stream()
                .map(dag -> new DagStats(DagName.of(dag.getKey()), everyState(dag.getValue())))
                .toList();
        return new Stats(stats, stats.size());
    }

    private static List<StateCount> everyState(Map<RunState, Long> counts) {
        return Stream.of(RunState.values())
                .map(state -> new StateCount(state.word(), counts.getOrDefault(state, 0L)))
                .toList();
    }

    private DagVersionResponse.Collection versions(Request request) {
        Selection selection = versionFilters.select(request);
        if (!request.path("dag_id").equals(RunRoutes.ANY)) {
            selection =
                    selection.where("dag_id", dags.get(request.path("dag_id")).id());
        }
        Page<DagVersion> page = inventory.versions(selection);
        return new DagVersionResponse.Collection(
                page.items().stream().map(DagVersionResponse::of).toList(), page.total());
    }
}
