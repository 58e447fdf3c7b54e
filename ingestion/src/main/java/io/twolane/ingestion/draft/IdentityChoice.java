package io.twolane.ingestion.draft;

import static io.twolane.ingestion.draft.SampleRows.plus;

import io.twolane.feed.Feed;
import io.twolane.ingestion.draft.DraftColumn.Role;
import io.twolane.ingestion.draft.Finding.Topic;
import io.twolane.ingestion.file.FileContent;
import io.twolane.ingestion.file.FilePlan;
import io.twolane.ingestion.file.FileRefusedException;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Drafts an identity, but only one that can cost no row: it names the source, it holds every column that could tell two
 * sources apart, and no two rows of the whole sample share it and differ.
 */
final class IdentityChoice {
    /** A few equal rows may be events that coincide. Many, in a regular series, are exports that overlap. */
    private static final int MANY_REPEATS = 10;

    private static final int LONG_TEXT = 100;
    private static final String SOURCE = "source";
    private static final String PART_NAME = "^(?!.*\\.xlsx$)(.+?)(?:\\.[a-z]+)?$";
    private static final String WHOLE_NAME = "^(.+?)(?:\\.[a-z]+)?$";
    private static final Pattern NUMBERED_NAME =
            Pattern.compile("(?<!\\d)(?!(19|20)\\d\\d(\\d\\d)?\\D)\\d{3,7}(?!\\d)");

    private final DraftFile file;
    private final FileContent sample;
    private final long sampleRows;
    private final SampleRows rows;
    private final Findings findings;

    IdentityChoice(DraftFile file, FileContent sample, long sampleRows, SampleRows rows, Findings findings) {
        this.file = file;
        this.sample = sample;
        this.sampleRows = sampleRows;
        this.rows = rows;
        this.findings = findings;
    }

    void choose(KeySearch search, KeySearch.Keys keys) throws IOException, FileRefusedException {
        DraftColumn time = file.time;
        if (file.request.corrections().noIdentity()) {
            none("you asked for none");
        } else if (!file.request.identity().isEmpty()) {
            addSourceIfAmong(file.request.identity());
            takeAsAsked(file.called(file.request.identity()));
        } else if (time == null) {
            none("the rows have no time");
        } else if (sampleRows > IdentityCheck.MAX_ROWS) {
            none("the sample is too large to check one against");
        } else if (!keys.series()) {
            none("the sample shows no steady series, and two events may share a time");
        } else if (keys.sources().isEmpty()) {
            chooseWithoutSource(plus(columns(search, keys), time), plus(keys.needed(), time));
        } else {
            List<DraftColumn> identity = plus(columns(search, keys), time);
            settle(identity, check(identity));
        }
        addSourceIfAmong(Objects.requireNonNullElse(file.request.corrections().by(), List.of()));
    }

    /** A user who corrects a draft may name the column that it had made of the file's name. */
    private void addSourceIfAmong(List<String> names) {
        if (names.contains(SOURCE) && file.columns.stream().noneMatch(column -> column.isCalled(SOURCE))) {
            file.add(SOURCE).fromFileName = file.parts > 1 ? PART_NAME : WHOLE_NAME;
        }
    }

    /** Every label but those that number rows or tell a passing state, since a corrected row would differ in them. */
    private List<DraftColumn> columns(KeySearch search, KeySearch.Keys keys) {
        return file.columns.stream()
                .filter(column -> keys.all().contains(column)
                        || keys.fixed().contains(column)
                        || (column.role == Role.LABEL
                                && rows.filled(column) >= 0.99
                                && !search.isPerRow(column)
                                && (!isRemark(column)
                                        || (!column.is(NameHint.STATE) && rows.isFixedBy(keys.all(), column)))))
                .toList();
    }

    private boolean isRemark(DraftColumn column) {
        return (column.is(NameHint.STATE) && !column.name.equals("state"))
                || rows.values(column).anyMatch(value -> value.toString().length() > LONG_TEXT);
    }

    /** Another sensor's file would have the same times, so only the file's name can keep the two apart. */
    private void chooseWithoutSource(List<DraftColumn> identity, List<DraftColumn> least)
            throws IOException, FileRefusedException {
        IdentityCheck.Outcome outcome = check(least);
        boolean numbered = NUMBERED_NAME.matcher(sample.name()).find();
        boolean overlaps = outcome.repeats() >= MANY_REPEATS;
        if (outcome.conflict() != null && file.parts > 1) {
            DraftColumn part = file.add(SOURCE);
            part.fromFileName = PART_NAME;
            file.dimensions = List.of(part);
            findings.unsure(
                    Topic.IDENTITY,
                    List.of(part),
                    "The file's parts have the same times, and no column names the sensor, so %s holds the name of each sheet or member. Every row counts. If that name is the sensor's, add it and the time to 'identity'.",
                    part);
        } else if (outcome.conflict() != null || (outcome.repeats() > 0 && (!overlaps || file.streams))) {
            settle(least, outcome, false);
        } else if (!file.streams && (numbered || overlaps)) {
            DraftColumn source = file.add(SOURCE);
            source.fromFileName = WHOLE_NAME;
            file.dimensions = numbered ? List.of(source) : List.of();
            findings.unsure(
                    Topic.IDENTITY,
                    List.of(source),
                    "No column names the sensor, so %s holds the file's name, and rows of different files never replace"
                            + " each other. If only a part of the name is the sensor, narrow 'from_file_name'.",
                    source);
            settle(Stream.concat(Stream.of(source), identity.stream()).toList(), outcome);
        } else {
            none("no column names the sensor, and one sensor's rows would replace another's");
        }
    }

    private void settle(List<DraftColumn> identity, IdentityCheck.Outcome outcome) {
        settle(
                identity,
                outcome,
                outcome.conflict() == null && (outcome.repeats() == 0 || outcome.repeats() >= MANY_REPEATS));
    }

    private void settle(List<DraftColumn> identity, IdentityCheck.Outcome outcome, boolean holds) {
        IdentityCheck.Pair pair = outcome.conflict() != null ? outcome.conflict() : outcome.repeat();
        if (holds) {
            file.identity = identity;
            findings.decided(
                    Topic.IDENTITY,
                    identity,
                    "Rows with the same %s count once. %s",
                    Findings.listed(identity),
                    pair == null
                            ? "No two rows of the sample share them."
                            : "The sample has " + Findings.counted(outcome.repeats(), "exact repeat") + ".");
        } else if (pair != null) {
            findings.unsure(
                    Topic.IDENTITY,
                    identity,
                    "There is no identity, so every row counts. %s the %s of an earlier row; lines %d and %d %s.%s To"
                            + " count only the last of such rows, pass --identity %s.",
                    Findings.counted(outcome.repeats(), "row") + (outcome.repeats() == 1 ? " repeats" : " repeat"),
                    Findings.listed(identity),
                    pair.firstLine(),
                    pair.secondLine(),
                    outcome.conflict() != null ? "do, and differ" : "are equal",
                    isAtClockChange(pair.time()) ? " That may be a clock change, which --timezone tells apart." : "",
                    String.join(",", DraftColumn.names(identity)));
        }
    }

    private void takeAsAsked(List<DraftColumn> identity) throws IOException, FileRefusedException {
        IdentityCheck.Outcome outcome = sampleRows > IdentityCheck.MAX_ROWS ? null : check(identity);
        file.identity = identity;
        findings.decided(
                Topic.IDENTITY, identity, "Rows with the same %s count once, as you asked.", Findings.listed(identity));
        if (outcome != null && outcome.conflict() != null) {
            findings.unsure(
                    Topic.IDENTITY,
                    identity,
                    "The identity replaces %s of the sample; lines %d and %d share it and differ. If both should count,"
                            + " add the column that tells them apart.",
                    Findings.counted(outcome.repeats(), "row"),
                    outcome.conflict().firstLine(),
                    outcome.conflict().secondLine());
        }
    }

    private void none(String reason) {
        findings.decided(Topic.IDENTITY, List.of(), "Every row counts. There is no identity, because %s.", reason);
    }

    /** With the identity in the feed, the reader tells the two passes through autumn's repeated hour apart. */
    private IdentityCheck.Outcome check(List<DraftColumn> identity) throws IOException, FileRefusedException {
        file.identity = identity;
        Feed feed = file.feed();
        file.identity = List.of();
        return new IdentityCheck(feed, FilePlan.of(feed, sample, Long.MAX_VALUE)).run(sampleRows);
    }

    /** Clocks change in the first hours of a Sunday in spring or autumn. */
    private boolean isAtClockChange(@Nullable Instant time) {
        if (time == null || !file.request.timezone().getRules().isFixedOffset()) {
            return false;
        }
        ZonedDateTime local = time.atZone(file.request.timezone());
        return local.getDayOfWeek() == DayOfWeek.SUNDAY
                && local.getHour() >= 1
                && local.getHour() <= 3
                && List.of(3, 4, 10, 11).contains(local.getMonthValue());
    }
}
