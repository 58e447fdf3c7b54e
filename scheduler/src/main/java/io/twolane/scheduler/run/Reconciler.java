package io.twolane.scheduler.run;

import io.twolane.config.Durations;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Brings a DAG's runs in line with its state and the time. Doing so twice changes nothing more. */
public final class Reconciler {
    /** The DAGs for which {@link #reconcile} may have something to do. */
    private static final String UNSETTLED = """
            SELECT dag_id FROM scheduler.run JOIN scheduler.dag USING (dag_id)
            WHERE ended_at IS NULL AND (
                state = 'queued' AND run_after <= scheduler.clock() AND (requested OR NOT (paused OR stale))
                OR greatest(started_at, stopped_at) + timeout < scheduler.clock() OR waits_for IS NOT NULL
                OR run.service AND (stale OR paused AND NOT requested OR run.version_id <> dag.version_id))
            UNION
            SELECT dag_id FROM scheduler.dag
            WHERE service AND NOT paused AND NOT stale AND NOT EXISTS (
                SELECT FROM scheduler.run WHERE run.dag_id = dag.dag_id AND run.service AND ended_at IS NULL)
            """;

    /** After a stop, the teardown tasks get as long again. */
    private static final String OVERDUE = """
            SELECT id, extract(epoch FROM timeout) * 1000 AS millis FROM scheduler.run
            WHERE dag_id = :dag AND ended_at IS NULL AND state = 'running'
                AND greatest(started_at, stopped_at) + timeout < scheduler.clock()
            """;

    private static final String SERVICE_RUNS = """
            SELECT id, version_id, requested FROM scheduler.run WHERE dag_id = :dag AND ended_at IS NULL AND service
            """;

    private record Overdue(long run, Duration timeout) {}

    private record ServiceRun(long id, long versionId, boolean requested) {}

    private Reconciler() {}

    public static List<String> unsettled(StoreSession session) {
        return session.query(UNSETTLED).mapTo(String.class).list();
    }

    public static void reconcile(StoreSession session, LockedDag dag) {
        timeOut(session, dag);
        superviseService(session, dag);
        PreviousRuns.review(session, dag);
        if (RunAdmission.admit(session, dag)) {
            session.signal(Channel.WORK);
        }
    }

    public static boolean serviceIsRunning(StoreSession session, LockedDag dag) {
        return !serviceRuns(session, dag).isEmpty();
    }

    /** Stops the DAG's service, even one that was triggered while it was paused. */
    public static void stopService(StoreSession session, LockedDag dag, String reason) {
        serviceRuns(session, dag).forEach(run -> new LockedRun(session, run.id).retire(reason));
    }

    private static void timeOut(StoreSession session, LockedDag dag) {
        session.query(OVERDUE)
                .bind("dag", dag.id())
                .map(ResultRow.mapper(row -> new Overdue(row.whole("id"), Duration.ofMillis(row.whole("millis")))))
                .list()
                .forEach(overdue -> new LockedRun(session, overdue.run)
                        .timeOut("the run timed out after " + Durations.format(overdue.timeout)));
    }

    private static void superviseService(StoreSession session, LockedDag dag) {
        boolean running = false;
        for (ServiceRun run : serviceRuns(session, dag)) {
            Optional<String> reason = reasonToStop(dag, run);
            reason.ifPresent(why -> new LockedRun(session, run.id).retire(why));
            running |= reason.isEmpty();
        }
        if (!running && dag.dag().service() && dag.isOn()) {
            Instant now = session.now();
            NewRun.automatic("service__" + now, RunType.SCHEDULED, new Interval(now, now), now, null)
                    .insert(session, dag.versionId());
        }
    }

    private static Optional<String> reasonToStop(LockedDag dag, ServiceRun run) {
        if (dag.stale()) {
            return Optional.of("stopped because the DAG's file is gone");
        }
        if (dag.paused() && !run.requested) {
            return Optional.of("stopped because the DAG is paused");
        }
        return run.versionId == dag.versionId() ? Optional.empty() : Optional.of("stopped because the DAG changed");
    }

    private static List<ServiceRun> serviceRuns(StoreSession session, LockedDag dag) {
        return session.query(SERVICE_RUNS)
                .bind("dag", dag.id())
                .map(ResultRow.mapper(
                        row -> new ServiceRun(row.whole("id"), row.whole("version_id"), row.flag("requested"))))
                .list();
    }
}
