package io.twolane.ingestion.draft;

import io.twolane.feed.Feed;
import io.twolane.ingestion.file.BadRows;
import io.twolane.ingestion.file.FileContent;
import io.twolane.ingestion.file.FilePlan;
import io.twolane.ingestion.file.FileRefusedException;
import io.twolane.ingestion.file.FileSplit;
import io.twolane.ingestion.row.Reading;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a feed reads the whole of a sample, before {@code derive} and {@code filter}.
 *
 * @param rows with the rejected ones
 * @param refusal why a load would refuse the file, though its rows can be read
 * @param earliest null if no row has a time in a column
 */
public record SamplePreview(
        long rows,
        long rejected,
        @Nullable String refusal,
        @Nullable Instant earliest,
        @Nullable Instant latest,
        List<Reading.Typed> firstRows,
        List<RejectedLine> firstRejects) {
    private static final int FIRST_ROWS = 10;
    private static final int FIRST_REJECTS = 5;
    private static final int MAX_RAW_CHARS = 500;

    /** A row that the feed rejects, with the start of its text. */
    public record RejectedLine(long line, String reason, String raw) {}

    public static SamplePreview of(Feed feed, FileContent sample) throws IOException, FileRefusedException {
        Tally tally = new Tally(feed.timeColumn());
        for (FileSplit split : FilePlan.of(feed, sample, Long.MAX_VALUE).splits()) {
            split.read(tally::add);
        }
        return new SamplePreview(
                tally.rows,
                tally.rejected,
                BadRows.refusal(feed, tally.rejected, tally.rows).orElse(null),
                tally.earliest,
                tally.latest,
                tally.firstRows,
                tally.firstRejects);
    }

    /** A feed that still needs its time refuses the sample, so its rows are those that the draft read. */
    public static SamplePreview of(FeedDraft draft, FileContent sample) throws IOException, FileRefusedException {
        return draft.needsTime()
                ? new SamplePreview(
                        draft.rows(), draft.rejected(), "it has no time yet", null, null, draft.firstRows(), List.of())
                : of(draft.feed(), sample);
    }

    private static final class Tally {
        private final int time;
        private final List<Reading.Typed> firstRows = new ArrayList<>();
        private final List<RejectedLine> firstRejects = new ArrayList<>();
        private long rows;
        private long rejected;
        private @Nullable Instant earliest;
        private @Nullable Instant latest;

        Tally(int time) {
            this.time = time;
        }

        void add(long line, Reading reading, Supplier<String> raw) {
            rows++;
            if (reading instanceof Reading.Typed row) {
                keep(row);
            } else if (reading instanceof Reading.Rejected reject && rejected++ < FIRST_REJECTS) {
                String text = raw.get();
                firstRejects.add(new RejectedLine(
                        line, reject.reason(), text.substring(0, Math.min(text.length(), MAX_RAW_CHARS))));
            }
        }

        private void keep(Reading.Typed row) {
            if (firstRows.size() < FIRST_ROWS) {
                firstRows.add(row);
            }
            if (time >= 0 && row.value(time) instanceof Instant instant) {
                earliest = earliest == null || instant.isBefore(earliest) ? instant : earliest;
                latest = latest == null || instant.isAfter(latest) ? instant : latest;
            }
        }
    }
}
