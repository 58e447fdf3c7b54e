package io.twolane.ingestion.draft;

import io.twolane.feed.Feed;
import io.twolane.ingestion.file.FileContent;
import io.twolane.ingestion.file.FileRefusedException;
import io.twolane.ingestion.row.Reading;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A feed that reads a sample, and how that went.
 *
 * @param feed its {@link Feed#source()} is the commented file
 * @param firstReject the line and reason of the first rejected row
 * @param needsTime whether no time was found, so that the feed refuses files until it is told where theirs is
 * @param firstRows the sample's first rows, as the feed reads them
 * @param fields what the sample calls its columns
 * @param timeFields those of the fields that make up the time
 */
public record FeedDraft(
        Feed feed,
        long rows,
        long rejected,
        @Nullable String firstReject,
        boolean needsTime,
        List<Finding> findings,
        List<Reading.Typed> firstRows,
        List<String> fields,
        List<String> timeFields) {
    /**
     * What the user said.
     *
     * @param history keys of the {@code history} section, and also {@code records} and {@code time_format}, as typed
     * @param time the columns that make up the time; empty to have them found
     * @param loadTime whether rows are to get the time of their load
     * @param identity the columns of the identity; empty to have them found
     * @param stream keys of the {@code stream} section, as texts, lists and maps
     */
    public record Request(
            String name,
            ZoneId timezone,
            Map<String, String> history,
            List<String> time,
            boolean loadTime,
            List<String> identity,
            Map<String, ?> stream,
            Corrections corrections,
            Wording wording) {
        public Request(
                String name,
                ZoneId timezone,
                Map<String, String> history,
                List<String> time,
                boolean loadTime,
                List<String> identity,
                Map<String, ?> stream) {
            this(name, timezone, history, time, loadTime, identity, stream, Corrections.NONE, Wording.COMMAND);
        }

        public Request(String name, ZoneId timezone, Map<String, String> history) {
            this(name, timezone, history, List.of(), false, List.of(), Map.of());
        }

        public Request withStream(Map<String, ?> keys) {
            return new Request(name, timezone, history, time, loadTime, identity, keys, corrections, wording);
        }
    }

    /** Reads the whole sample several times, in bounded memory. */
    public static FeedDraft of(Request request, FileContent sample, Instant now)
            throws IOException, FileRefusedException {
        return new Drafter(request, sample, now).draft();
    }

    /** Puts what was found out about the sample's origin before the other findings. */
    public FeedDraft withNotes(List<String> decided, List<String> unsure) {
        List<Finding> all = new ArrayList<>();
        decided.forEach(text -> all.add(new Finding(Finding.Topic.LAYOUT, true, List.of(), text)));
        unsure.forEach(text -> all.add(new Finding(Finding.Topic.LAYOUT, false, List.of(), text)));
        all.addAll(findings);
        return new FeedDraft(feed, rows, rejected, firstReject, needsTime, all, firstRows, fields, timeFields);
    }
}
