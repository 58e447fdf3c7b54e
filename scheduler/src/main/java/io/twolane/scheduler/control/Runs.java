package io.twolane.scheduler.control;

import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.LockedRun;
import io.twolane.scheduler.run.NewRun;
import io.twolane.scheduler.run.Reconciler;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Starting, finding and ending runs. Where a user is named, it is for the reason that the run then gives. */
public final class Runs {
    static final PagedQuery RUNS = new PagedQuery(
            """
            SELECT *, run_id AS dag_run_id, type AS run_type, started_at AS start_date, ended_at AS end_date,
                triggered_by AS triggering_user_name, greatest(queued_at, started_at, ended_at) AS updated_at,
                extract(epoch FROM ended_at - started_at) AS duration
            FROM scheduler.run
            """,
            List.of(
                    "id",
                    "dag_id",
                    "run_id",
                    "dag_run_id",
                    "run_type",
                    "state",
                    "logical_date",
                    "run_after",
                    "start_date",
                    "end_date",
                    "updated_at",
                    "duration",
                    "backfill_id",
                    "triggering_user_name"),
            // Searching or sorting by a conf must tell no more than reading it does.
            Map.of("conf", SensitiveKeys.maskedInSql("conf"), "version_number", Dags.VERSION_NUMBER),
            "id");
    private static final String LATEST = """
            SELECT run.* FROM unnest(:dags) AS dag (dag_id), LATERAL (
                SELECT * FROM scheduler.run WHERE run.dag_id = dag.dag_id ORDER BY run_after DESC, id DESC LIMIT :count
            ) AS run
            ORDER BY run.run_after DESC, run.id DESC
            """;
    private static final String NOTE = "UPDATE scheduler.run SET note = :note WHERE id = :run";
    private static final String DELETE = """
            DELETE FROM scheduler.run WHERE id = :run AND state <> 'running'
                AND NOT EXISTS (SELECT FROM scheduler.live_attempt WHERE run = :run)
            """;

    private final SchedulerStore store;

    public Runs(SchedulerStore store) {
        this.store = store;
    }

    /** Makes a run, even of a paused DAG. A run id or a logical date that the DAG already has is a conflict. */
    public RunView trigger(String dagId, TriggerRequest trigger) {
        return store.inTransaction(session -> trigger(session, Dags.lockCurrent(session, dagId), trigger, null));
    }

    /** As {@link #trigger}, but a run that already has the trigger's id is the answer. */
    public RunView triggerOnce(String dagId, TriggerRequest trigger) {
        return triggerOnce(dagId, trigger, null);
    }

    /** As above, for a run that takes the {@code ds} of the run that starts it. */
    public RunView triggerOnce(String dagId, TriggerRequest trigger, @Nullable LocalDate leaderDay) {
        return store.inTransaction(session -> {
            LockedDag dag = Dags.lockCurrent(session, dagId);
            return Optional.ofNullable(trigger.runId())
                    .flatMap(runId -> find(session, dagId, runId))
                    .orElseGet(() -> trigger(session, dag, trigger, leaderDay));
        });
    }

    public Optional<RunView> find(String dagId, String runId) {
        return store.read(session -> find(session, dagId, runId));
    }

    public RunView get(String dagId, String runId) {
        return store.read(session -> get(session, dagId, runId));
    }

    public Page<RunView> list(Selection selection) {
        return store.read(session -> RUNS.page(session, selection, row -> RunView.read(session, row)));
    }

    /** A DAG's last runs, newest first. */
    public List<RunView> latest(String dagId, int count) {
        Selection last = Selection.ALL
                .where("dag_id", dagId)
                .orderBy("-run_after", "-id")
                .page(count, 0);
        return store.read(session -> RUNS.list(session, last, row -> RunView.read(session, row)));
    }

    /** The last runs of those of the DAGs that have any, newest first, by DAG id. */
    public Map<String, List<RunView>> latest(List<String> dagIds, int count) {
        return store.read(session -> session.query(LATEST)
                .bindArray("dags", String.class, dagIds)
                .bind("count", count)
                .map(ResultRow.mapper(row -> RunView.read(session, row)))
                .collect(Collectors.groupingBy(RunView::dagId)));
    }

    /** Fails the run and stops its tasks. */
    public RunView cancel(String dagId, String runId, String user) {
        return change(dagId, runId, run -> run.cancel("cancelled by " + user));
    }

    public RunView markSuccess(String dagId, String runId, String user) {
        return change(dagId, runId, run -> run.succeed("marked success by " + user));
    }

    /** Queues an ended run again, with the tasks that never got their turn. */
    public RunView reopen(String dagId, String runId) {
        return change(dagId, runId, LockedRun::reopen);
    }

    public RunView setNote(String dagId, String runId, String note) {
        return store.inTransaction(session -> {
            session.update(NOTE)
                    .bind("run", get(session, dagId, runId).key())
                    .bind("note", StorableText.storable(note))
                    .execute();
            return get(session, dagId, runId);
        });
    }

    /** Deletes a run that is not running, with its logs. */
    public void delete(String dagId, String runId) {
        store.change(session -> {
            Dags.lock(session, dagId);
            if (session.update(DELETE)
                            .bind("run", get(session, dagId, runId).key())
                            .execute()
                    == 0) {
                throw SchedulerException.invalid("The run '" + runId + "' is still running; cancel it first");
            }
        });
    }

    static RunView get(StoreSession session, String dagId, String runId) {
        return find(session, dagId, runId)
                .orElseThrow(() -> SchedulerException.notFound("The DAG '" + dagId + "' has no run '" + runId + "'"));
    }

    private static Optional<RunView> find(StoreSession session, String dagId, String runId) {
        return RUNS.first(
                session,
                Selection.ALL.where("dag_id", dagId).where("run_id", runId),
                row -> RunView.read(session, row));
    }

    private static RunView trigger(
            StoreSession session, LockedDag dag, TriggerRequest trigger, @Nullable LocalDate leaderDay) {
        if (dag.dag().service() && Reconciler.serviceIsRunning(session, dag)) {
            throw SchedulerException.conflict("The DAG '" + dag.id() + "' is a service, and is already running");
        }
        NewRun run = trigger.toRun(dag.dag(), session.now()).withLeaderDay(leaderDay);
        if (dateIsTaken(session, dag, run.logicalDate())
                || run.insert(session, dag.versionId()).isEmpty()) {
            boolean sameId = find(session, dag.id(), run.runId()).isPresent();
            throw SchedulerException.conflict("The DAG '" + dag.id() + "' already has a run "
                    + (sameId ? "'" + run.runId() + "'" : "with the logical date " + run.logicalDate()));
        }
        // The answer is the run as it was queued, which is what Airflow's clients expect.
        RunView queued = get(session, dag.id(), run.runId());
        Dags.settle(session, dag);
        return queued;
    }

    private static boolean dateIsTaken(StoreSession session, LockedDag dag, @Nullable Instant logicalDate) {
        return logicalDate != null
                && RUNS.first(
                                session,
                                Selection.ALL.where("dag_id", dag.id()).where("logical_date", logicalDate),
                                row -> row.whole("id"))
                        .isPresent();
    }

    private RunView change(String dagId, String runId, Consumer<LockedRun> change) {
        return store.inTransaction(session -> {
            LockedDag dag = Dags.lock(session, dagId);
            change.accept(new LockedRun(session, get(session, dagId, runId).key()));
            RunView changed = get(session, dagId, runId);
            Dags.settle(session, dag);
            return changed;
        });
    }
}
