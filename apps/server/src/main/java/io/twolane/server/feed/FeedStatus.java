package io.twolane.server.feed;

import io.twolane.serving.query.Freshness;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a feed is doing.
 *
 * @param stream null for a feed that has none
 * @param rejected messages and rows together
 */
public record FeedStatus(
        String feed, @Nullable OfStream stream, long accepted, long filtered, long rejected, Freshness freshness) {

    /**
     * The live side.
     *
     * @param rate messages a second
     * @param lag messages that the views do not show yet; null while Kafka cannot be asked
     * @param pending messages that the lake does not hold yet; null likewise
     */
    public record OfStream(
            double rate,
            @Nullable Long lag,
            @Nullable Long pending,
            long lost,
            @Nullable Instant liveAt,
            @Nullable Instant archivedAt) {}
}
