package io.twolane.scheduler.control;

import io.twolane.config.Place;
import io.twolane.scheduler.dag.ImportError;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.Reconciler;
import io.twolane.scheduler.schedule.ScheduleCursor;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.DagVersion;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The DAGs, their versions and their import errors. */
public final class Dags {
    /** For any list whose rows have a version. */
    static final String VERSION_NUMBER =
            "(SELECT number FROM scheduler.dag_version WHERE dag_version.id = listed.version_id)";

    /** The class that Airflow has for each kind of schedule. The column holds the summary, a space and the zone. */
    private static final String TIMETABLE_TYPE = """
            CASE WHEN service THEN 'ContinuousTimetable'
                 WHEN follows <> '{}' THEN 'AssetTriggeredTimetable'
                 WHEN schedule LIKE ' %' THEN 'NullTimetable'
                 WHEN schedule LIKE '@once %' THEN 'OnceTimetable'
                 WHEN schedule ~ '^[0-9]+[a-z]' THEN 'DeltaDataIntervalTimetable'
                 ELSE 'CronDataIntervalTimetable' END
            """;

    private static final PagedQuery DAGS = new PagedQuery(
            """
            SELECT dag.dag_id, dag.dag_id AS dag_display_name, dag.version_id, paused AS is_paused, stale AS is_stale,
                tags, owners, next_run_after AS next_dagrun, latest.state AS last_run_state,
                latest.started_at AS last_run_start_date, latest.ended_at AS last_run_end_date,
                service, follows, schedule, scheduled_since, scheduled_through,
                version.file IN (SELECT file FROM scheduler.import_error) AS has_import_errors
            FROM scheduler.dag
                JOIN scheduler.dag_version AS version ON version.id = dag.version_id
                LEFT JOIN LATERAL (
                    SELECT state, started_at, ended_at FROM scheduler.run WHERE run.dag_id = dag.dag_id
                    ORDER BY run_after DESC, id DESC LIMIT 1
                ) AS latest ON true
            """,
            List.of(
                    "dag_id",
                    "dag_display_name",
                    "is_paused",
                    "is_stale",
                    "tags",
                    "owners",
                    "next_dagrun",
                    "last_run_state",
                    "last_run_start_date",
                    "last_run_end_date",
                    "has_import_errors"),
            Map.of(
                    "state",
                    "last_run_state",
                    "start_date",
                    "last_run_start_date",
                    "has_asset_schedule",
                    "(follows <> '{}')",
                    "asset_dependency",
                    "nullif(array_to_string(follows, ' '), '')",
                    "timetable_type",
                    TIMETABLE_TYPE),
            "dag_id");
    private static final PagedQuery ERRORS = new PagedQuery(
            "SELECT id, id AS import_error_id, file AS filename, line, reason, seen_at AS timestamp FROM scheduler.import_error",
            List.of("id", "import_error_id", "filename", "timestamp"),
            Map.of("stacktrace", "(filename, line, reason)"),
            "id");
    private static final String VERSION =
            "SELECT id FROM scheduler.dag_version WHERE dag_id = :dag AND number = :number";
    private static final String PAUSE =
            "UPDATE scheduler.dag SET paused = :paused, alarm_at = NULL WHERE dag_id = :dag";

    private final SchedulerStore store;

    public Dags(SchedulerStore store) {
        this.store = store;
    }

    /** Every DAG that is not stale, by id. */
    public List<DagView> all() {
        return list(Selection.ALL.where("is_stale", false)).items();
    }

    /** How each DAG that is not stale is doing, in no order. */
    public List<DagStanding> standings() {
        return store.read(DagStanding::readAll);
    }

    public Page<DagView> list(Selection selection) {
        return store.read(session -> DAGS.page(session, selection, row -> read(session, row)));
    }

    public Optional<DagView> find(String dagId) {
        return store.read(
                session -> DAGS.first(session, Selection.ALL.where("dag_id", dagId), row -> read(session, row)));
    }

    public DagView get(String dagId) {
        return find(dagId).orElseThrow(() -> unknown(dagId));
    }

    public DagVersion version(String dagId, int number) {
        return store.read(session -> session.query(VERSION)
                .bind("dag", StorableText.storable(dagId))
                .bind("number", number)
                .mapTo(Long.class)
                .findOne()
                .map(session::version)
                .orElseThrow(() -> SchedulerException.notFound("The DAG '" + dagId + "' has no version " + number)));
    }

    /** A pause stops the schedule, or the service. Other runs that have started go on. */
    public DagView setPaused(String dagId, boolean paused) {
        store.change(session -> {
            session.update(PAUSE)
                    .bind("dag", StorableText.storable(dagId))
                    .bind("paused", paused)
                    .execute();
            LockedDag dag = lock(session, dagId);
            if (paused) {
                Reconciler.stopService(session, dag, "stopped because the DAG was paused");
            }
            Reconciler.reconcile(session, dag);
            session.signal(Channel.UPKEEP);
        });
        return get(dagId);
    }

    public List<ImportErrorView> importErrors() {
        return importErrors(Selection.ALL.orderBy("filename")).items();
    }

    public Page<ImportErrorView> importErrors(Selection selection) {
        return store.read(session -> ERRORS.page(
                session,
                selection,
                row -> new ImportErrorView(
                        row.whole("id"),
                        new ImportError(new Place(row.text("filename"), row.integer("line")), row.text("reason")),
                        row.instant("timestamp"))));
    }

    static LockedDag lock(StoreSession session, String dagId) {
        return LockedDag.lock(session, StorableText.storable(dagId)).orElseThrow(() -> unknown(dagId));
    }

    /** Locks a DAG that is to get new runs. */
    static LockedDag lockCurrent(StoreSession session, String dagId) {
        LockedDag dag = lock(session, dagId);
        if (dag.stale()) {
            throw SchedulerException.notFound(
                    "The DAG '" + dagId + "' is stale: " + dag.dag().source().file() + " no longer defines it");
        }
        return dag;
    }

    /** Ends an operation: starts what it made room for, and wakes the workers. */
    static void settle(StoreSession session, LockedDag dag) {
        Reconciler.reconcile(session, dag);
        session.signal(Channel.WORK);
    }

    private static SchedulerException unknown(String dagId) {
        return SchedulerException.notFound("There is no DAG '" + dagId + "'");
    }

    private static DagView read(StoreSession session, ResultRow row) throws SQLException {
        return new DagView(
                session.version(row.whole("version_id")),
                row.flag("is_paused"),
                row.flag("is_stale"),
                row.flag("has_import_errors"),
                row.flag("is_stale") ? null : row.instantOrNull("next_dagrun"),
                new ScheduleCursor(row.instant("scheduled_since"), row.instantOrNull("scheduled_through")));
    }
}
