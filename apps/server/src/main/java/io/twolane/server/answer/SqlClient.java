package io.twolane.server.answer;

import io.twolane.database.Database;
import io.twolane.database.Notifications;
import io.twolane.server.http.ApiException;
import io.twolane.serving.sql.SqlQueue;
import java.io.IOException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Hands a query to a worker and waits for its answer. */
final class SqlClient {
    /** Each holds one of the server's threads. */
    private static final int MAX_WAITING = 16;

    private static final long LOOK_AGAIN_MILLIS = 500;

    @FunctionalInterface
    interface Receiver {
        void take(String outcome) throws IOException;
    }

    private final Database database;
    private final SqlQueue queue;
    private final Semaphore places = new Semaphore(MAX_WAITING);

    SqlClient(Database database) {
        this.database = database;
        this.queue = new SqlQueue(database.jdbi());
    }

    /** Hands the outcome, which is JSON, to the receiver. A download's rows are stored until that returns. */
    void run(SqlQueue.Query query, String caller, Duration timeLimit, Receiver receiver) throws IOException {
        if (!places.tryAcquire()) {
            throw new ApiException(429, MAX_WAITING + " queries are waiting or running; try again");
        }
        Semaphore signals = new Semaphore(0);
        Notifications.Subscription subscription = database.listen(SqlQueue.CHANNEL, signals::release);
        try (subscription) {
            if (!queue.submit(query, caller, timeLimit)) {
                throw ApiException.conflict("a query with the id " + query.id() + " is running");
            }
            try {
                receiver.take(answer(await(query.id(), signals, timeLimit), timeLimit));
            } finally {
                queue.remove(query.id());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ApiException(503, "the server is stopping");
        } finally {
            places.release();
        }
    }

    boolean cancel(UUID id, String caller, boolean anyones) {
        return queue.cancel(id, caller, anyones);
    }

    private SqlQueue.Progress await(UUID id, Semaphore signals, Duration timeLimit) throws InterruptedException {
        long deadline = System.nanoTime() + timeLimit.toNanos();
        SqlQueue.Progress progress;
        do {
            if (signals.tryAcquire(LOOK_AGAIN_MILLIS, TimeUnit.MILLISECONDS)) {
                signals.drainPermits();
            }
            progress = queue.progress(id);
        } while (!progress.state().hasEnded() && System.nanoTime() - deadline < 0);
        return progress;
    }

    private static String answer(SqlQueue.Progress progress, Duration timeLimit) {
        String limit = "time limit of " + timeLimit.toSeconds() + " s";
        return switch (progress.state()) {
            case DONE -> progress.outcome();
            case FAILED -> throw new ApiException(400, progress.outcome());
            case RUNNING -> throw new ApiException(400, "the query was stopped at its " + limit);
            case WAITING -> throw new ApiException(503, "no worker was free to run the query within its " + limit);
            case LOST -> throw new ApiException(503, "the worker that ran the query has gone; try again");
        };
    }
}
