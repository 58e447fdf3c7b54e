package io.twolane.serving.query;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How far each layer had got when a query began.
 *
 * @param rebuilding whether the feed's views have changed, and the last complete ones are served until a batch run
 *     has built the new ones
 */
public record Freshness(OfLayer batch, OfLayer realtime, boolean rebuilding) {
    /** When the layer was last written, and the next Kafka offset of each partition at that moment. */
    public record OfLayer(@Nullable Instant updatedAt, Map<Integer, Long> offsets) {}
}
