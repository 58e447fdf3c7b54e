package io.twolane.scheduler.server;

import io.twolane.database.Database;
import io.twolane.database.Loop;
import io.twolane.notifier.Notifier;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.ProcessName;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.SchedulerTiming;
import java.time.Duration;
import java.util.List;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads of a server. Each has one job, so a slow webhook or disk holds up nothing else. */
public final class ServerThreads implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ServerThreads.class);
    private static final int TICKS_A_SWEEP = 60;

    private final SchedulerStore store;
    private final DagWatcher watcher;
    private final ServerHeartbeat presence;
    private final Alarms alarms;
    private final Housekeeping upkeep;
    private final Loop keeping;
    private final Loop posting;
    private final List<Loop> loops;
    private volatile boolean loaded;

    public ServerThreads(
            Database database, SchedulerStore store, DagWatcher watcher, Notifier notifier, SchedulerTiming timing) {
        String name = ProcessName.create();
        this.store = store;
        this.watcher = watcher;
        this.presence = new ServerHeartbeat(name, timing.lease());
        this.alarms = new Alarms(database, store, name, timing);
        this.upkeep = new Housekeeping(store, presence, alarms, timing);
        this.keeping = new Loop("scheduler-upkeep", timing.tick(), upkeep::round);
        this.posting =
                new Loop("scheduler-notices", timing.tick(), new NoticeSender(store, notifier, timing)::sendNext);
        this.loops = List.of(
                keeping,
                posting,
                new Loop(
                        "scheduler-deadlines",
                        timing.tick(),
                        () -> store.inTransaction(DeadlineWatch::judgeNext) ? Duration.ZERO : timing.tick()),
                Loop.every("dag-watcher", timing.tick(), this::refresh),
                Loop.every(
                        "scheduler-retention", timing.tick().multipliedBy(TICKS_A_SWEEP), new Retention(store)::sweep));
    }

    public void start() {
        alarms.start();
        try {
            refresh();
        } catch (RuntimeException e) {
            LOG.warn("The DAGs could not be loaded yet: {}", e.toString());
        }
        store.wakeOnSignal(keeping, Channel.UPKEEP);
        store.wakeOnSignal(posting, Channel.WEBHOOK);
        loops.forEach(Loop::start);
    }

    public synchronized void refresh() {
        if (watcher.poll(presence)) {
            loaded = true;
            upkeep.fullRound();
        }
    }

    public boolean isLoaded() {
        return loaded;
    }

    @Override
    public void close() {
        loops.forEach(Loop::close);
        alarms.close();
        try {
            store.change(presence::leave);
        } catch (JdbiException e) {
            LOG.warn("The server could not sign off, and is listed until its lease ends: {}", e.toString());
        }
    }
}
