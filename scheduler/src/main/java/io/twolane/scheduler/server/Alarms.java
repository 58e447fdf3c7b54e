package io.twolane.scheduler.server;

import io.twolane.database.Database;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.ScheduledRuns;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.SchedulerTiming;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.SimpleScheduleBuilder;
import org.quartz.TriggerBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one Quartz trigger for each instant at which DAGs fire next. Quartz is handed the instant rather than a cron line,
 * since its own cron numbers weekdays differently and drops runs when the clocks change.
 */
final class Alarms implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Alarms.class);

    /** An alarm that is overdue was lost, with a server or in an outage, and is set again. */
    private static final String TAKE_UNSET = """
            UPDATE scheduler.dag SET alarm_at = greatest(next_run_after, scheduler.clock())
            WHERE dag_id IN (
                SELECT dag_id FROM scheduler.dag
                WHERE next_run_after IS NOT NULL AND NOT paused AND NOT stale
                    AND (alarm_at IS NULL OR alarm_at < scheduler.clock() - :patience * interval '1 ms')
                    AND CASE WHEN catchup THEN :backlog ELSE 1 END > (
                        SELECT count(*) FROM scheduler.run
                        WHERE run.dag_id = dag.dag_id AND ended_at IS NULL AND state = 'queued' AND NOT requested)
                LIMIT :most
                FOR NO KEY UPDATE SKIP LOCKED)
            RETURNING alarm_at, ceil(extract(epoch FROM alarm_at - scheduler.clock()) * 1000) AS millis
            """;

    /** A trigger that an earlier release stored is named after its DAG. */
    private static final String RINGING = """
            SELECT dag_id FROM scheduler.dag WHERE (alarm_at = :at OR dag_id = :name) AND dag_id > :after
            ORDER BY dag_id LIMIT 50
            """;

    private static final int MAX_AT_ONCE = 500;

    /** What Quartz runs. Its key is the instant, on the database's clock. */
    // Quartz stores the name of this class with each job, so it cannot be renamed or moved.
    public static final class Fire implements Job {
        private final SchedulerStore store;
        private final BooleanSupplier closing;

        Fire(SchedulerStore store, BooleanSupplier closing) {
            this.store = store;
            this.closing = closing;
        }

        /** Reads a few DAGs at a time, since those that wait too long get a new alarm and another thread. */
        @Override
        public void execute(JobExecutionContext context) {
            String name = context.getJobDetail().getKey().getName();
            List<String> dagIds = ringing(name, "");
            while (!dagIds.isEmpty() && !closing.getAsBoolean()) {
                dagIds.forEach(this::fire);
                dagIds = ringing(name, dagIds.get(dagIds.size() - 1));
            }
        }

        private List<String> ringing(String name, String after) {
            return store.read(session -> session.query(RINGING)
                    .bindByType("at", Ids.isValid(name) ? null : Instant.parse(name), Instant.class)
                    .bind("name", name)
                    .bind("after", after)
                    .mapTo(String.class)
                    .list());
        }

        private void fire(String dagId) {
            try {
                store.change(
                        session -> LockedDag.lock(session, dagId).ifPresent(dag -> ScheduledRuns.fire(session, dag)));
            } catch (RuntimeException e) {
                LOG.warn("The DAG {} could not fire, and will be tried again: {}", dagId, e.toString());
            }
        }
    }

    /** The time is on this machine's clock, which Quartz goes by and which may differ from the database's. */
    private record Alarm(String name, Instant at) {}

    private final SchedulerStore store;
    private final SchedulerTiming timing;
    private final Scheduler quartz;
    private volatile boolean closing;

    Alarms(Database database, SchedulerStore store, String instance, SchedulerTiming timing) {
        this.store = store;
        this.timing = timing;
        try {
            this.quartz = QuartzFactory.create(database, instance, timing.tick());
            quartz.setJobFactory((fired, scheduler) -> new Fire(store, () -> closing));
        } catch (SchedulerException e) {
            throw new IllegalStateException("Quartz could not be set up", e);
        }
    }

    void start() {
        try {
            quartz.start();
        } catch (SchedulerException e) {
            throw new IllegalStateException("Quartz could not be started", e);
        }
    }

    /** Sets alarms that are missing. Returns whether there may be more. */
    boolean set() {
        List<Alarm> alarms = store.read(session -> session.query(TAKE_UNSET)
                .bind("patience", timing.heartbeat().toMillis())
                .bind("backlog", ScheduledRuns.CATCHUP_BACKLOG)
                .bind("most", MAX_AT_ONCE)
                .map(ResultRow.mapper(row -> new Alarm(
                        row.instant("alarm_at").toString(), Instant.now().plusMillis(row.whole("millis") + 1))))
                .list());
        Set<String> named = new HashSet<>();
        alarms.stream().filter(alarm -> named.add(alarm.name)).forEach(this::set);
        return alarms.size() == MAX_AT_ONCE;
    }

    @Override
    public void close() {
        closing = true;
        try {
            quartz.shutdown(true);
        } catch (SchedulerException e) {
            throw new IllegalStateException("Quartz could not be stopped", e);
        }
    }

    private void set(Alarm alarm) {
        try {
            quartz.scheduleJob(
                    JobBuilder.newJob(Fire.class).withIdentity(alarm.name).build(),
                    Set.of(TriggerBuilder.newTrigger()
                            .withIdentity(alarm.name)
                            .startAt(alarm.at)
                            .withSchedule(SimpleScheduleBuilder.simpleSchedule()
                                    .withMisfireHandlingInstructionIgnoreMisfires())
                            .build()),
                    true);
        } catch (SchedulerException e) {
            throw new IllegalStateException("Quartz refused the trigger for " + alarm.name, e);
        }
    }
}
