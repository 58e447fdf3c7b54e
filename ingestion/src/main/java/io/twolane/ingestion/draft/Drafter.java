package io.twolane.ingestion.draft;

import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.ingestion.draft.ColumnProfile.Trait;
import io.twolane.ingestion.draft.DraftColumn.Role;
import io.twolane.ingestion.draft.Finding.Topic;
import io.twolane.ingestion.file.FileContent;
import io.twolane.ingestion.file.FilePlan;
import io.twolane.ingestion.file.FileRefusedException;
import io.twolane.ingestion.file.FileSplit;
import io.twolane.ingestion.file.RowSink;
import io.twolane.ingestion.row.Reading;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Drafts one feed, by reading its sample through trial feeds that come ever closer to it: first as text, then with
 * types and a time, then with an identity, and last as the finished file.
 */
final class Drafter {
    private static final int FIRST_ROWS = 5;
    private static final String DEFAULT_TIME = "timestamp";

    private final FileContent sample;
    private final Instant now;
    private final DraftFile file;
    private final Findings findings;
    private final WideTable wide;

    Drafter(FeedDraft.Request request, FileContent sample, Instant now) {
        this.sample = sample;
        this.now = now;
        this.file = new DraftFile(request);
        this.findings = new Findings(request.wording());
        this.wide = new WideTable(file, findings);
    }

    FeedDraft draft() throws IOException, FileRefusedException {
        SampleLayout layout = new SampleLayout(file, findings);
        layout.find(sample);
        TextSample texts = readTexts(layout.isTable());
        List<DraftColumn> fields = List.copyOf(file.columns);
        chooseTimeAndTypes(texts, layout.isTable());
        settleThousands(fields);

        file.limits.put("earliest", "0001-01-01");
        TypedSample typed = readTyped();
        file.limits.clear();
        new LimitChoice(file, findings).choose(typed, now);

        SampleRows rows = new SampleRows(file, typed.spread());
        KeySearch search = new KeySearch(file, rows, new SampleRows(file, typed.first()));
        KeySearch.Keys keys = search.find();
        new IdentityChoice(file, sample, typed.rows(), rows, findings).choose(search, keys);
        wide.measureOnlyCells();
        new ViewChoice(file, rows, keys, findings).choose();
        return finish(readTyped(), fields);
    }

    private TextSample readTexts(boolean table) throws IOException, FileRefusedException {
        TextSample texts = new TextSample(file.columns, table);
        read(FilePlan.of(file.asText(file.columns), sample, Long.MAX_VALUE), texts);
        texts.finish();
        if (texts.rows() == 0) {
            throw new FileRefusedException(
                    texts.firstReject() == null
                            ? "the file has no rows to tell the types from"
                            : "none of its rows can be read; the first is on " + texts.firstReject());
        }
        file.columns.removeIf(column -> column.isUnnamed() && column.profile.isEmpty());
        if (!texts.labels().isEmpty() && file.history.putIfAbsent("skip_rows", texts.labels()) == null) {
            findings.decided(
                    Topic.LAYOUT,
                    List.of(),
                    "Lines that have no time and start with %s are totals or notes, and are skipped.",
                    Findings.listed(texts.labels().stream()
                            .map(label -> "'" + label + "'")
                            .toList()));
        }
        return texts;
    }

    private void chooseTimeAndTypes(TextSample texts, boolean table) throws FileRefusedException {
        Object asked = file.history.remove("unpivot");

        boolean mayTurn = table && asked == null;
        List<DraftColumn> slots = mayTurn ? wide.slots() : List.of();
        TimeChoice time = new TimeChoice(file, texts, findings, now);
        Optional<TimeCandidate> best = time.best(slots);
        boolean datesAcross = false;
        if (best.isPresent() && best.get().precision() == TimeCandidate.Precision.DATE && !slots.isEmpty()) {
            wide.dateSlots(time.take(best.get(), wide.turnSlots(slots)));
        } else if (best.isPresent()) {
            time.take(best.get(), null);
        } else if (mayTurn && !file.request.loadTime() && wide.turnDates()) {
            datesAcross = true;
        } else {
            time.takeNone(sample.name());
        }
        ColumnTypes types = new ColumnTypes(file, findings);
        types.assign(file.columns.stream()
                .filter(column -> !column.equals(file.time) && !column.sources.isEmpty())
                .toList());
        if (asked != null) {
            wide.turnAsAsked(asked instanceof Map<?, ?> keys ? keys : Map.of());
        }
        types.correct();
        types.markMissing(file.columns.stream()
                .filter(column -> column.type.isNumeric() && !column.sources.isEmpty())
                .toList());
        wide.markMissing(types);
        if (file.time == null) {
            keepFromBeingTheTime();
        }
        if (!texts.unread().isEmpty() && !datesAcross) {
            findings.unsure(
                    Topic.LEFT_OUT,
                    List.of(),
                    "No column reads these fields, so they are only kept in _extra: %s. To use one that holds a single"
                            + " value, add a column for it.",
                    Findings.listed(texts.unread()));
        }
    }

    /** With no {@code time}, a feed would take a lone time column, or one with the default name, to be it. */
    private void keepFromBeingTheTime() {
        file.columns.replaceAll(column -> {
            column.type = column.type == ColumnType.TIMESTAMP ? ColumnType.STRING : column.type;
            if (!column.name.equals(DEFAULT_TIME)) {
                return column;
            }
            DraftColumn renamed = new DraftColumn(DEFAULT_TIME + "_as_written", column.sources, column.profile);
            renamed.become(ColumnType.STRING, Role.OTHER);
            return renamed;
        });
    }

    /** A writer of decimal commas would not leave 987 bare and give every other number exactly three decimals. */
    private void settleThousands(List<DraftColumn> fields) {
        boolean marked = fields.stream().anyMatch(field -> field.profile.count(Trait.MARKED) > 0);
        List<DraftColumn> grouped = fields.stream()
                .filter(field -> field.profile.count(Trait.LONE_COMMA) > 0 && field.profile.share(Trait.NUMBER) > 0.5)
                .toList();
        boolean hundreds = fields.stream()
                .filter(field -> grouped.contains(field) || !file.columns.contains(field))
                .flatMap(field -> field.profile.examples().stream())
                .anyMatch(text -> text.matches("[1-9]\\d\\d?"));
        if (!marked && hundreds && !grouped.isEmpty() && file.history.putIfAbsent("decimal_mark", "point") == null) {
            findings.unsure(
                    Topic.TYPES,
                    grouped.stream().filter(file.columns::contains).toList(),
                    "The comma in numbers such as 1,234 is read as parting thousands. If it is a decimal mark, pass"
                            + " --set decimal_mark=comma.");
        }
    }

    private TypedSample readTyped() throws IOException, FileRefusedException {
        FilePlan plan = FilePlan.of(file.feed(), sample, Long.MAX_VALUE);
        TypedSample typed = new TypedSample(file, plan.rows());
        read(plan, typed);
        return typed;
    }

    private FeedDraft finish(TypedSample typed, List<DraftColumn> fields) {
        List<Reading.Typed> first = typed.first().stream().limit(FIRST_ROWS).toList();
        if (file.needsTime) {
            int width = file.columns.size();
            file.time = file.add(DEFAULT_TIME);
            file.time.type = ColumnType.TIMESTAMP;
            first = first.stream().map(row -> withNoTime(row, width)).toList();
        }
        Feed feed = file.feed(findings.list());
        List<String> names = fields.stream().map(field -> field.sources.get(0)).toList();
        return new FeedDraft(
                feed,
                typed.rows(),
                typed.rejected(),
                typed.firstReject(),
                file.needsTime,
                findings.list(),
                first,
                names,
                file.time == null
                        ? List.of()
                        : file.time.sources.stream().filter(names::contains).toList());
    }

    private static Reading.Typed withNoTime(Reading.Typed row, int width) {
        Object[] values = new Object[width + 1];
        for (int i = 0; i < width; i++) {
            values[i] = row.value(i);
        }
        return new Reading.Typed(values, row.extra());
    }

    private static void read(FilePlan plan, RowSink sink) throws IOException {
        for (FileSplit split : plan.splits()) {
            split.read(sink);
        }
    }
}
