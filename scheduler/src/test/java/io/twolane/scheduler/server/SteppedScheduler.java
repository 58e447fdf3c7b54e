package io.twolane.scheduler.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.database.Database;
import io.twolane.database.DatabaseAddress;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.DagView;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.DagParser;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.dag.LoadedDags;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.ScheduledRuns;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Property;

/** The scheduler's rules on a real database, with a clock that stands still and no thread. Every run succeeds. */
final class SteppedScheduler implements AutoCloseable {
    final Scheduler scheduler;
    final SchedulerStore store;

    /** What {@link ScheduledRuns} has warned of. */
    final List<String> warnings = new ArrayList<>();

    private final Database database;
    private final Logger logger = (Logger) LogManager.getLogger(ScheduledRuns.class);
    private final Appender appender = new AbstractAppender("warnings", null, null, false, Property.EMPTY_ARRAY) {
        @Override
        public void append(LogEvent event) {
            if (event.getLoggerName().equals(logger.getName())) {
                warnings.add(event.getMessage().getFormattedMessage());
            }
        }
    };

    SteppedScheduler(DatabaseAddress address) {
        database = new Database(address, 2);
        store = new SchedulerStore(database);
        scheduler = new Scheduler(database);
        execute("CREATE TABLE test_clock AS SELECT now() AS instant");
        execute("CREATE OR REPLACE FUNCTION scheduler.clock() RETURNS timestamptz LANGUAGE sql STABLE"
                + " RETURN (SELECT instant FROM test_clock)");
        appender.start();
        logger.addAppender(appender);
    }

    void setClock(Instant instant) {
        execute("UPDATE test_clock SET instant = '" + instant + "'");
    }

    /** Loads a DAG of one task, with these other keys. */
    void load(String id, String keys) {
        Dag dag = DagParser.parse(new DagSource("dags/" + id + ".yaml", keys + "\ntasks: {a: {type: noop}}"));
        store.change(session -> DagCatalog.save(session, new LoadedDags(List.of(dag), List.of())));
    }

    /** Fires as an alarm would, until nothing is due. */
    void fire(String id) {
        for (int round = 0; isDue(scheduler.dags().get(id)); round++) {
            assertThat(round).as("the firings of %s", id).isLessThan(100);
            store.change(session ->
                    ScheduledRuns.fire(session, LockedDag.lock(session, id).orElseThrow()));
            execute("UPDATE scheduler.run SET state = 'success', ended_at = scheduler.clock() WHERE ended_at IS NULL");
        }
    }

    void weighSuccesses() {
        for (String id : store.read(JointFollowers::waiting)) {
            store.change(session ->
                    JointFollowers.weigh(session, LockedDag.lock(session, id).orElseThrow()));
        }
    }

    void judgeDeadlines() {
        for (int round = 0; store.inTransaction(DeadlineWatch::judgeNext); round++) {
            assertThat(round).as("the deadlines judged at one instant").isLessThan(100);
        }
    }

    /** In the order in which they were made. */
    List<Interval> intervals(String id, RunType type) {
        return scheduler.runs().list(Selection.ALL.where("dag_id", id).where("run_type", type.word())).items().stream()
                .map(RunView::interval)
                .toList();
    }

    @Override
    public void close() {
        logger.removeAppender(appender);
        database.close();
    }

    private boolean isDue(DagView dag) {
        return !dag.paused()
                && dag.nextRunAfter() != null
                && !dag.nextRunAfter().isAfter(store.read(StoreSession::now));
    }

    private void execute(String sql) {
        database.jdbi().useHandle(handle -> handle.execute(sql));
    }
}
