package io.twolane.worker.loop;

import io.twolane.database.Database;
import io.twolane.database.Notifications;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a step after each signal on a channel, or after the pause that the step asks for. It outlives failures. */
public final class SignalledLoop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SignalledLoop.class);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

    private final Database database;
    private final String channel;
    private final Semaphore signals = new Semaphore(0);
    private volatile boolean closed;

    public SignalledLoop(Database database, String channel) {
        this.database = database;
        this.channel = channel;
    }

    public void start(String name, Supplier<Duration> step) {
        Thread thread = new Thread(() -> run(step), name);
        thread.setDaemon(true);
        thread.start();
    }

    public void wake() {
        signals.release();
    }

    @Override
    public void close() {
        closed = true;
        wake();
    }

    private void run(Supplier<Duration> step) {
        Notifications.Subscription subscription = database.listen(channel, this::wake);
        try (subscription) {
            while (!closed) {
                if (signals.tryAcquire(attempt(step).toMillis(), TimeUnit.MILLISECONDS)) {
                    signals.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Duration attempt(Supplier<Duration> step) {
        try {
            return step.get();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.warn("A step failed, and will be tried again: {}", e.toString());
            return AFTER_FAILURE;
        }
    }
}
