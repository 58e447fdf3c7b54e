package io.twolane.scheduler.control;

import io.twolane.database.Json;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.LockedRun;
import io.twolane.scheduler.run.NewRun;
import io.twolane.scheduler.run.TaskKey;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs of a schedule's past intervals. A DAG has one backfill under way at a time. */
public final class Backfills {
    private static final PagedQuery BACKFILLS = new PagedQuery("""
            SELECT backfill.*, runs.under_way,
                CASE WHEN NOT runs.under_way THEN coalesce(runs.ended_at, updated_at) END AS completed_at
            FROM scheduler.backfill, LATERAL (
                SELECT count(*) > count(ended_at) AS under_way, max(ended_at) AS ended_at
                FROM scheduler.run WHERE backfill_id = backfill.id
            ) AS runs
            """, List.of("id", "dag_id", "under_way"), "id");
    private static final String CREATE = """
            INSERT INTO scheduler.backfill (dag_id, from_date, to_date, conf, reprocess, max_active_runs, backwards)
            VALUES (:dag, :from, :to, :conf, :reprocess, :most, :backwards)
            RETURNING id
            """;
    private static final String ADOPT = """
            UPDATE scheduler.run SET backfill_id = :backfill, conf = coalesce(nullif(:conf, '{}'), conf)
            WHERE id = ANY(:runs)
            """;
    private static final String PAUSE =
            "UPDATE scheduler.backfill SET paused = :paused, updated_at = scheduler.clock() WHERE id = :id";

    private final SchedulerStore store;

    public Backfills(SchedulerStore store) {
        this.store = store;
    }

    /** The logical dates that the request would run. */
    public List<Instant> preview(BackfillRequest request) {
        return store.inTransaction(session ->
                BackfillPlan.of(
                                session,
                                Dags.lockCurrent(session, request.dagId()).dag(),
                                request)
                        .stream()
                        .map(step -> step.interval().start())
                        .toList());
    }

    public BackfillView create(BackfillRequest request, String user) {
        return store.inTransaction(session -> {
            LockedDag dag = Dags.lockCurrent(session, request.dagId());
            Selection underWay = Selection.ALL.where("dag_id", dag.id()).where("under_way", true);
            BACKFILLS.first(session, underWay, Backfills::read).ifPresent(other -> {
                throw SchedulerException.conflict(
                        "Backfill " + other.id() + " of '" + dag.id() + "' is still under way");
            });
            List<Long> runs = queue(session, dag, request, user);
            long id = session.query(CREATE)
                    .bind("dag", dag.id())
                    .bind("from", request.from())
                    .bind("to", request.to())
                    .bind("conf", Json.write(request.conf()))
                    .bind("reprocess", request.reprocess().word())
                    .bind("most", request.maxActiveRuns())
                    .bind("backwards", request.backwards())
                    .mapTo(Long.class)
                    .one();
            session.update(ADOPT)
                    .bind("backfill", id)
                    .bind("conf", Json.write(request.conf()))
                    .bindArray("runs", Long.class, runs)
                    .execute();
            Dags.settle(session, dag);
            return get(session, id);
        });
    }

    public BackfillView get(long id) {
        return store.read(session -> get(session, id));
    }

    public Page<BackfillView> list(Selection selection) {
        return store.read(session -> BACKFILLS.page(session, selection, Backfills::read));
    }

    /** A pause holds back the runs that have not started. */
    public BackfillView setPaused(long id, boolean paused) {
        return change(
                id,
                session -> session.update(PAUSE)
                        .bind("id", id)
                        .bind("paused", paused)
                        .execute());
    }

    /** Fails the runs that have not started. Those that have go on. */
    public BackfillView cancel(long id, String user) {
        Selection queued = Selection.ALL.where("backfill_id", id).where("state", RunState.QUEUED.word());
        return change(
                id,
                session -> Runs.RUNS
                        .list(session, queued, row -> row.whole("id"))
                        .forEach(run -> new LockedRun(session, run).cancel("its backfill was cancelled by " + user)));
    }

    private BackfillView change(long id, Consumer<StoreSession> change) {
        return store.inTransaction(session -> {
            LockedDag dag = Dags.lock(session, get(session, id).request().dagId());
            if (get(session, id).completedAt() != null) {
                throw SchedulerException.conflict("Backfill " + id + " is already complete");
            }
            change.accept(session);
            Dags.settle(session, dag);
            return get(session, id);
        });
    }

    private static List<Long> queue(StoreSession session, LockedDag dag, BackfillRequest request, String user) {
        List<Long> runs = new ArrayList<>();
        for (BackfillPlan.Step step : BackfillPlan.of(session, dag.dag(), request)) {
            RunView existing = step.existing();
            if (existing == null) {
                NewRun run = NewRun.covering(step.interval(), RunType.BACKFILL, request.conf());
                // An id names the interval's end, which an interval of an earlier schedule may share.
                run.insert(session, dag.versionId())
                        .or(() -> run.withRunId(
                                        run.runId() + "_from_" + step.interval().start())
                                .insert(session, dag.versionId()))
                        .ifPresent(runs::add);
            } else {
                LockedRun run = new LockedRun(session, existing.key());
                run.moveTo(dag.versionId());
                run.clear(
                        dag.dag().graph().tasks().stream()
                                .map(task -> TaskKey.whole(existing.key(), task.id()))
                                .toList(),
                        "cleared for a backfill by " + user);
                runs.add(existing.key());
            }
        }
        return runs;
    }

    private static BackfillView get(StoreSession session, long id) {
        return BACKFILLS
                .first(session, Selection.ALL.where("id", id), Backfills::read)
                .orElseThrow(() -> SchedulerException.notFound("There is no backfill " + id));
    }

    private static BackfillView read(ResultRow row) throws SQLException {
        return new BackfillView(
                row.whole("id"),
                new BackfillRequest(
                        row.text("dag_id"),
                        row.instant("from_date"),
                        row.instant("to_date"),
                        SensitiveKeys.masked(row.json("conf")),
                        row.word("reprocess", BackfillRequest.Reprocess.class),
                        row.integer("max_active_runs"),
                        row.flag("backwards")),
                row.flag("paused"),
                row.instant("created_at"),
                row.instant("updated_at"),
                row.instantOrNull("completed_at"));
    }
}
