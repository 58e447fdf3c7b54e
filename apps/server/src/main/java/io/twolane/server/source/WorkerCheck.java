package io.twolane.server.source;

import io.twolane.config.Place;
import io.twolane.database.Database;
import io.twolane.database.Notifications;
import io.twolane.feed.Feed;
import io.twolane.server.http.ApiException;
import io.twolane.serving.declaration.FeedTypes;
import io.twolane.serving.declaration.SourceChecks;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Has a worker check a feed with Spark, which a server lacks, and waits for the answer. */
final class WorkerCheck {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(50);

    /** A worker that has just started answers before the scheduler lists it. */
    private static final Duration WITHOUT_WORKERS = Duration.ofSeconds(3);

    private static final long LOOK_AGAIN_MILLIS = 500;

    private final Database database;
    private final SourceChecks checks;
    private final BooleanSupplier hasWorkers;

    WorkerCheck(Database database, BooleanSupplier hasWorkers) {
        this.database = database;
        this.checks = new SourceChecks(database.jdbi());
        this.hasWorkers = hasWorkers;
    }

    /** Throws a {@link io.twolane.config.ConfigException} that names the line at fault. */
    FeedTypes run(Feed feed, @Nullable String trustedSource) {
        UUID id = UUID.randomUUID();
        String file = feed.place().file();
        Semaphore signals = new Semaphore(0);
        Notifications.Subscription subscription = database.listen(SourceChecks.CHANNEL, signals::release);
        try (subscription) {
            checks.ask(new SourceChecks.Check(id, file, feed.source(), trustedSource), TIME_LIMIT);
            try {
                SourceChecks.Outcome outcome = await(id, signals);
                return Optional.ofNullable(outcome.types())
                        .orElseThrow(() -> new Place(file, outcome.line()).error(outcome.reason()));
            } finally {
                checks.remove(id);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ApiException(503, "the server is stopping");
        }
    }

    private SourceChecks.Outcome await(UUID id, Semaphore signals) throws InterruptedException {
        long start = System.nanoTime();
        while (true) {
            if (signals.tryAcquire(LOOK_AGAIN_MILLIS, TimeUnit.MILLISECONDS)) {
                signals.drainPermits();
            }
            Optional<SourceChecks.Outcome> outcome = checks.outcome(id);
            if (outcome.isPresent()) {
                return outcome.get();
            }
            long waited = System.nanoTime() - start;
            if (waited > WITHOUT_WORKERS.toNanos() && !hasWorkers.getAsBoolean()) {
                throw new ApiException(503, "no worker is running to check the feed, so nothing was saved");
            }
            if (waited > TIME_LIMIT.toNanos()) {
                throw new ApiException(
                        503,
                        "no worker checked the feed within " + TIME_LIMIT.toSeconds() + " s, so nothing was saved");
            }
        }
    }
}
