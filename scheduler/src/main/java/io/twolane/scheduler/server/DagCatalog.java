package io.twolane.scheduler.server;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.dag.ImportError;
import io.twolane.scheduler.dag.LoadedDags;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.ScheduledRuns;
import io.twolane.scheduler.store.DagVersion;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Writes what a server has loaded to the database. */
final class DagCatalog {
    private static final String LOCK = "SELECT pg_advisory_xact_lock(hashtext('scheduler.catalog'))";
    private static final String STORED =
            "SELECT dag.dag_id, file, source FROM scheduler.dag JOIN scheduler.dag_version ON id = version_id";
    private static final String WITHOUT_OWN_KEYS = """
            SELECT version_id FROM scheduler.dag JOIN scheduler.dag_version ON id = version_id WHERE own_keys IS NULL
            """;
    private static final String ADD_VERSION = """
            INSERT INTO scheduler.dag_version (dag_id, number, file, source, own_keys)
            SELECT :dag, coalesce(max(number), 0) + 1, :file, :source, :ownKeys
            FROM scheduler.dag_version WHERE dag_id = :dag
            RETURNING id, number, created_at
            """;
    /** A new schedule counts from now, unless the old one had a run that was due, as during a pause. */
    private static final String SAVE = """
            INSERT INTO scheduler.dag AS dag
                (dag_id, version_id, paused, service, catchup, schedule, follows, tags, owners, retention)
            VALUES (:dag, :version, :paused, :service, :catchup, :schedule, :follows, :tags, :owners,
                :retention * interval '1 ms')
            ON CONFLICT (dag_id) DO UPDATE
            SET version_id = excluded.version_id, service = excluded.service, catchup = excluded.catchup,
                schedule = excluded.schedule, follows = excluded.follows, tags = excluded.tags,
                owners = excluded.owners, retention = excluded.retention, stale = false,
                scheduled_since = CASE WHEN dag.schedule = excluded.schedule OR dag.next_run_after <= scheduler.clock()
                                       THEN dag.scheduled_since ELSE excluded.scheduled_since END
            """;

    /** Deadlines count from when the DAG first had one. A changed DAG's next one is worked out again at once. */
    private static final String WATCH_DEADLINES = """
            WITH dropped AS (
                DELETE FROM scheduler.deadline WHERE dag_id = ANY(:changed) AND dag_id <> ALL(:watched)
            )
            INSERT INTO scheduler.deadline (dag_id) SELECT unnest(:watched)
            ON CONFLICT (dag_id) DO UPDATE SET due_at = excluded.due_at
            """;

    private static final String KEPT_BY_FAULTY_FILES = """
            SELECT dag.dag_id FROM scheduler.dag JOIN scheduler.dag_version ON id = version_id
            WHERE NOT stale AND EXISTS (
                SELECT FROM unnest(:files) AS faulty WHERE file = faulty OR starts_with(file, faulty || '/'))
            """;
    private static final String REPLACE_ERRORS = """
            WITH given AS (
                SELECT * FROM unnest(:files, :lines, :reasons) AS given (file, line, reason)
            ), mended AS (
                DELETE FROM scheduler.import_error WHERE (file, line, reason) NOT IN (TABLE given)
            )
            INSERT INTO scheduler.import_error (file, line, reason)
            TABLE given EXCEPT SELECT file, line, reason FROM scheduler.import_error
            """;

    private DagCatalog() {}

    /** Returns the DAGs that have a source: those loaded, and the last good versions of those now faulty. */
    static Set<String> save(StoreSession session, LoadedDags loaded) {
        session.query(LOCK).mapTo(String.class).one();
        Map<String, DagSource> stored = session.query(STORED)
                .map(ResultRow.mapper(
                        row -> Map.entry(row.text("dag_id"), new DagSource(row.text("file"), row.text("source")))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        // Such a version leaves every newer key to the task's type, and is replaced if the type has no such key.
        Map<String, List<String>> assumed = session.query(WITHOUT_OWN_KEYS).mapTo(Long.class).list().stream()
                .map(session::dag)
                .collect(Collectors.toMap(Dag::id, dag -> dag.graph().ownKeys()));
        List<Dag> changed = loaded.dags().stream()
                .filter(dag -> !dag.source().equals(stored.get(dag.id()))
                        || !dag.graph().ownKeys().containsAll(assumed.getOrDefault(dag.id(), List.of())))
                .toList();
        List<String> ids = changed.stream().map(Dag::id).toList();
        LockedDag.lock(session, ids);
        changed.forEach(dag -> saveVersion(session, dag));
        LockedDag.lock(session, ids).forEach(dag -> ScheduledRuns.replan(session, dag));
        session.update(WATCH_DEADLINES)
                .bindArray("changed", String.class, ids)
                .bindArray(
                        "watched",
                        String.class,
                        changed.stream()
                                .filter(dag -> dag.deadline() != null)
                                .map(Dag::id)
                                .toList())
                .execute();

        Set<String> present = new TreeSet<>(saveErrors(session, loaded.errors()));
        loaded.dags().forEach(dag -> present.add(dag.id()));
        return present;
    }

    private static void saveVersion(StoreSession session, Dag dag) {
        DagVersion version = session.query(ADD_VERSION)
                .bind("dag", dag.id())
                .bind("file", dag.source().file())
                .bind("source", dag.source().text())
                .bindArray("ownKeys", String.class, dag.graph().ownKeys())
                .map(ResultRow.mapper(
                        row -> new DagVersion(row.whole("id"), row.integer("number"), row.instant("created_at"), dag)))
                .one();
        session.remember(version);
        session.update(SAVE)
                .bind("dag", dag.id())
                .bind("version", version.id())
                .bind("paused", dag.startsPaused())
                .bind("service", dag.service())
                .bind("catchup", dag.catchup())
                .bind("schedule", dag.scheduleSummary() + " " + dag.zone())
                .bindArray("follows", String.class, dag.follows())
                .bindArray("tags", String.class, dag.tags())
                .bindArray("owners", String.class, dag.about().owners())
                .bind("retention", dag.retention().toMillis())
                .execute();
    }

    private static List<String> saveErrors(StoreSession session, List<ImportError> errors) {
        List<String> files = errors.stream().map(error -> error.place().file()).toList();
        session.update(REPLACE_ERRORS)
                .bindArray("files", String.class, files)
                .bindArray(
                        "lines",
                        Integer.class,
                        errors.stream().map(error -> error.place().line()).toList())
                .bindArray(
                        "reasons",
                        String.class,
                        errors.stream()
                                .map(error -> StorableText.reason(error.reason()))
                                .toList())
                .execute();
        return session.query(KEPT_BY_FAULTY_FILES)
                .bindArray("files", String.class, files)
                .mapTo(String.class)
                .list();
    }
}
