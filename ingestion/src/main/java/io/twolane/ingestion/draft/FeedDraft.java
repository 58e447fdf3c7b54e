package io.twolane.ingestion.draft;

import io.twolane.feed.Feed;
import io.twolane.ingestion.file.FileContent;
import io.twolane.ingestion.file.FileRefusedException;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A feed that reads a sample, and how that went.
 *
 * @param feed its {@link Feed#source()} is the commented file
 * @param firstReject the line and reason of the first rejected row
 */
public record FeedDraft(
        Feed feed, long rows, long rejected, @Nullable String firstReject) {
    /**
     * What the user said.
     *
     * @param history keys of the {@code history} section that settle what the sample cannot
     */
    public record Request(String name, ZoneId timezone, Map<String, String> history) {}

    /** Reads the sample twice, in bounded memory: once for the types, and once as the feed will. */
    public static FeedDraft of(Request request, FileContent sample, Instant now)
            throws IOException, FileRefusedException {
        return new Drafter(request, sample).draft(now);
    }
}
