package io.twolane.worker;

import io.twolane.scheduler.task.Outcome;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** Keeps Spark's tasks to half of a worker's slots. They all share its heap, and lighter tasks should find room. */
final class SparkShare {
    private static final Duration LOOK_AGAIN = Duration.ofSeconds(1);

    private final Semaphore places;

    SparkShare(int slots) {
        this.places = new Semaphore((slots + 1) / 2);
    }

    /** The same work, which gives its slot up and waits while the share is taken. */
    SparkTaskType.Body limit(SparkTaskType.Body body) {
        return context -> {
            if (!places.tryAcquire()) {
                return Outcome.waitFor(LOOK_AGAIN, "half of the worker's slots are running Spark jobs");
            }
            try {
                return body.run(context);
            } finally {
                places.release();
            }
        };
    }
}
