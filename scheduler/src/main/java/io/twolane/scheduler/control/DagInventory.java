package io.twolane.scheduler.control;

import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.DagVersion;
import io.twolane.scheduler.store.SchedulerStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Lists that go across DAGs: their tags, their versions, and how many runs they have. */
public final class DagInventory {
    private static final PagedQuery TAGS = new PagedQuery(
            "SELECT DISTINCT unnest(tags) AS name FROM scheduler.dag WHERE NOT stale", List.of("name"), "name");
    private static final PagedQuery VERSIONS = new PagedQuery(
            "SELECT id, dag_id, number AS version_number FROM scheduler.dag_version",
            List.of("id", "dag_id", "version_number"),
            "id");
    private static final PagedQuery COUNTS = new PagedQuery(
            "SELECT dag_id, state, count(*) AS runs FROM scheduler.run GROUP BY dag_id, state",
            List.of("dag_id"),
            "dag_id");

    private record Count(String dagId, RunState state, long runs) {}

    private final SchedulerStore store;

    public DagInventory(SchedulerStore store) {
        this.store = store;
    }

    public Page<String> tags(Selection selection) {
        return store.read(session -> TAGS.page(session, selection, row -> row.text("name")));
    }

    public Page<DagVersion> versions(Selection selection) {
        return store.read(session -> VERSIONS.page(session, selection, row -> session.version(row.whole("id"))));
    }

    /** The runs in each state, by DAG. A DAG or a state with no run is left out. */
    public Map<String, Map<RunState, Long>> runCounts(Selection selection) {
        List<Count> counts = store.read(session -> COUNTS.list(
                session,
                selection,
                row -> new Count(row.text("dag_id"), row.word("state", RunState.class), row.whole("runs"))));
        return counts.stream()
                .collect(Collectors.groupingBy(
                        Count::dagId, LinkedHashMap::new, Collectors.toMap(Count::state, Count::runs)));
    }
}
