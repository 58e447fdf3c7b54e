package io.twolane.worker;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.util.ShutdownHookManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a worker for the home that its one argument names, until it is told to stop. */
public final class WorkerMain {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerMain.class);

    /** Above Spark's own hook, so that running attempts are handed back before Spark fails them. */
    private static final int STOP_PRIORITY = 100;

    private static final int STOP_SECONDS = 14;

    private WorkerMain() {}

    public static void main(String[] args) throws InterruptedException {
        try {
            Home home = new Home(Path.of(args[0]));
            Settings settings = Settings.load(home, System.getenv());
            TrustedAuthorities.install(settings);
            WorkerServices worker = WorkerServices.start(home, settings);
            ShutdownHookManager.get().addShutdownHook(worker::close, STOP_PRIORITY, STOP_SECONDS, TimeUnit.SECONDS);
            HealthPort.open(settings);
            LOG.info("The worker is taking tasks");
            LOG.error("{}, so the worker ends and can be started afresh", worker.awaitBreakdown());
        } catch (ConfigException e) {
            LOG.error("{}", e.getMessage());
        } catch (RuntimeException e) {
            LOG.error("The worker could not start", e);
        }
        System.exit(1);
    }
}
