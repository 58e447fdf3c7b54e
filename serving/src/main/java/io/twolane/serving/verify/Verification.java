package io.twolane.serving.verify;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison of a feed's views with its lake found.
 *
 * @param offsets how far the served views had got
 * @param rows how many rows of the lake were added up
 * @param windows how many were compared, over all views and grains
 * @param pendingDays days that were left out, because a batch run has yet to publish a file's or a replay's rows
 * @param differences the first few of each view
 */
public record Verification(
        Map<Integer, Long> offsets,
        long rows,
        long windows,
        long differing,
        int pendingDays,
        List<Difference> differences) {

    /**
     * One window that is not served as the lake has it.
     *
     * @param served the measures that differ; null if the window is not served at all
     * @param recomputed the same measures from the lake; null if it has no row in the window
     */
    public record Difference(
            String view,
            String grain,
            Instant time,
            Map<String, @Nullable Object> dimensions,
            @Nullable Map<String, @Nullable Object> served,
            @Nullable Map<String, @Nullable Object> recomputed) {}
}
