package io.twolane.server.draft;

import io.twolane.feed.Column;
import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.feed.View;
import io.twolane.feed.source.SourceKind;
import io.twolane.ingestion.draft.FeedDraft;
import io.twolane.ingestion.draft.Finding;
import io.twolane.ingestion.draft.SamplePreview;
import io.twolane.ingestion.value.ValueFault;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A feed file, and how it reads a sample.
 *
 * @param polls whether the feed gets its rows by polling, so that the sample is not to be loaded
 * @param fields what the sample calls its columns; like the findings, only known for a draft
 * @param refusal why a load would refuse the sample
 */
record DraftAnswer(
        String name,
        String source,
        String timezone,
        boolean polls,
        List<DraftedColumn> columns,
        List<String> fields,
        List<String> timeFields,
        List<DraftFinding> findings,
        long rows,
        long rejected,
        @Nullable String refusal,
        @Nullable Instant earliest,
        @Nullable Instant latest,
        List<SamplePreview.RejectedLine> firstRejects) {
    private static final int MAX_CELL = 200;

    /**
     * @param measures the kinds of measure that the first view takes of it
     * @param values in the first rows, as text that keeps every digit
     */
    record DraftedColumn(
            String name,
            String type,
            boolean time,
            boolean identity,
            boolean by,
            List<String> measures,
            List<@Nullable String> values) {}

    record DraftFinding(String topic, boolean sure, List<String> columns, String text) {
        static DraftFinding of(Finding finding) {
            String topic = finding.topic().name().toLowerCase(Locale.ROOT);
            return new DraftFinding(topic, finding.sure(), finding.columns(), finding.text());
        }
    }

    static DraftAnswer of(Feed feed, SamplePreview preview) {
        return of(feed, preview, List.of(), List.of(), List.of());
    }

    static DraftAnswer of(FeedDraft draft, SamplePreview preview) {
        return of(draft.feed(), preview, draft.fields(), draft.timeFields(), draft.findings());
    }

    private static DraftAnswer of(
            Feed feed, SamplePreview preview, List<String> fields, List<String> timeFields, List<Finding> findings) {
        return new DraftAnswer(
                feed.name(),
                feed.source(),
                feed.timezone().getId(),
                SourceKind.of(feed).contains(SourceKind.POLL),
                IntStream.range(0, feed.columns().size())
                        .mapToObj(index -> column(feed, index, preview))
                        .toList(),
                fields,
                timeFields,
                findings.stream().map(DraftFinding::of).toList(),
                preview.rows(),
                preview.rejected(),
                preview.refusal(),
                preview.earliest(),
                preview.latest(),
                preview.firstRejects());
    }

    private static DraftedColumn column(Feed feed, int index, SamplePreview preview) {
        Column column = feed.columns().get(index);
        List<View> view = feed.declaredViews().stream().limit(1).toList();
        List<@Nullable String> values = new ArrayList<>();
        preview.firstRows().forEach(row -> values.add(text(row.value(index))));
        return new DraftedColumn(
                column.name(),
                column.type().toString(),
                index == feed.timeColumn(),
                feed.identity().contains(column.name()),
                view.stream()
                        .flatMap(first -> first.dimensions().stream())
                        .anyMatch(dimension -> names(dimension.sql(), column)),
                view.stream()
                        .flatMap(first -> first.measures().stream())
                        .filter(measure -> names(measure.argument(), column))
                        .map(measure -> measure.kind().toString())
                        .toList(),
                values);
    }

    private static boolean names(@Nullable String expression, Column column) {
        return column.name().equals(expression) || ("`" + column.name() + "`").equals(expression);
    }

    private static @Nullable String text(@Nullable Object value) {
        return value == null ? null : ValueFault.printable(ColumnType.text(value), MAX_CELL);
    }
}
