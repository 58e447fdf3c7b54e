package io.twolane.server.monitor;

import io.twolane.feed.Feed;
import io.twolane.scheduler.Scheduler;
import io.twolane.serving.Serving;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.stream.StreamState;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What PostgreSQL knows of the platform's health.
 *
 * @param stalledArchives streams whose views have messages that the lake should have had by now
 */
record Facts(
        int workers,
        boolean scheduling,
        int feeds,
        int importErrors,
        long lost,
        boolean lostLately,
        int stalledArchives) {
    /** A loss cannot be mended, so it would otherwise mark the platform for ever. */
    private static final Duration LOSS_SHOWS_FOR = Duration.ofDays(1);

    private static final Duration ARCHIVE_GRACE = Duration.ofMinutes(1);

    static Facts read(Scheduler scheduler, Serving serving) {
        Instant now = serving.database()
                .jdbi()
                .withHandle(handle ->
                        handle.select("SELECT now()").mapTo(Instant.class).one());
        List<AdoptedFeed> feeds = serving.declarations().feeds();
        long lost = 0;
        boolean lostLately = false;
        int stalled = 0;
        for (AdoptedFeed adopted : feeds) {
            Optional<StreamState> state = adopted.feed().stream() == null
                    ? Optional.empty()
                    : serving.streams().find(adopted.feed().name());
            if (state.isPresent()) {
                lost += state.get().lost();
                lostLately |= serving.streams()
                        .lostAt(adopted.feed().name())
                        .filter(now.minus(LOSS_SHOWS_FOR)::isBefore)
                        .isPresent();
                stalled += isStalled(serving, adopted.feed(), now) ? 1 : 0;
            }
        }
        return new Facts(
                scheduler.status().workers().size(),
                scheduler.status().lastServerHeartbeat().isPresent(),
                feeds.size(),
                scheduler.dags().importErrors().size(),
                lost,
                lostLately,
                stalled);
    }

    private static boolean isStalled(Serving serving, Feed feed, Instant now) {
        Instant overdue = now.minus(feed.requireStream().archiveEvery()).minus(ARCHIVE_GRACE);
        return serving.streams()
                .archiveWaitingSince(feed.name())
                .filter(overdue::isAfter)
                .isPresent();
    }

    Part ofScheduler() {
        return scheduling ? Part.healthy("running") : Part.unhealthy("its loop has not run lately");
    }

    Part ofWorkers() {
        return workers > 0 ? Part.healthy(Part.count(workers, "worker")) : Part.unhealthy("no worker is taking tasks");
    }

    Part ofFiles(boolean loaded) {
        if (importErrors > 0) {
            return Part.degraded(Part.count(importErrors, "import error"));
        }
        return loaded ? Part.healthy(Part.count(feeds, "feed")) : Part.degraded("some are not checked and loaded yet");
    }

    Part ofStreams() {
        String losses = Part.count(lost, "offset") + " lost";
        if (stalledArchives > 0) {
            return Part.degraded("the lake is behind on " + Part.count(stalledArchives, "stream") + "; " + losses);
        }
        return lostLately ? Part.degraded(losses + ": Kafka dropped them unread") : Part.healthy(losses);
    }
}
