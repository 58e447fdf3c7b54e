package io.twolane.scheduler;

import io.twolane.config.Home;
import io.twolane.database.Database;
import io.twolane.scheduler.builtin.TaskTypes;
import io.twolane.scheduler.control.Variables;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.scheduler.store.ProcessName;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.SchedulerTiming;
import io.twolane.scheduler.task.TaskType;
import io.twolane.scheduler.worker.WorkerContext;
import io.twolane.scheduler.worker.WorkerThreads;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Claims and runs tasks. Any number can share one database, and need share nothing else. */
public final class SchedulerWorker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SchedulerWorker.class);

    private final WorkerThreads worker;

    /** Services take none of the slots. The extra types join the built-in ones and the home's plug-ins. */
    public SchedulerWorker(
            Database database, Home home, Map<String, String> environment, int slots, List<? extends TaskType> extra) {
        this(database, home, environment, slots, extra, SchedulerTiming.USUAL);
    }

    public SchedulerWorker(
            Database database,
            Home home,
            Map<String, String> environment,
            int slots,
            List<? extends TaskType> extra,
            SchedulerTiming timing) {
        TaskTypes types = new TaskTypes(home, environment);
        types.errors().forEach(error -> LOG.warn("{}", error));
        SecretResolver secrets = new SecretResolver(home, environment);
        SchedulerStore store = new SchedulerStore(database);
        this.worker = new WorkerThreads(
                store,
                new WorkerContext(
                        ProcessName.create(),
                        slots,
                        home,
                        secrets,
                        new Variables(store),
                        types.with(store, extra),
                        timing));
    }

    /** The worker is listed as live when this returns. */
    public void start() {
        worker.start();
    }

    /** Stops the running attempts, and hands their tasks back without using up a retry. */
    @Override
    public void close() {
        worker.close();
    }
}
