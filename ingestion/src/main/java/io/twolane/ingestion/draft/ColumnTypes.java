package io.twolane.ingestion.draft;

import io.twolane.feed.ColumnType;
import io.twolane.ingestion.draft.ColumnProfile.Trait;
import io.twolane.ingestion.draft.DraftColumn.Role;
import io.twolane.ingestion.draft.Finding.Topic;
import io.twolane.ingestion.file.FileRefusedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Gives each column but the time a type that every value of the sample fits, and a first role. */
final class ColumnTypes {
    private static final int FEW_WORDS = 5;
    private static final int FEW_CODES = 30;
    private static final double LONG_CODE = 1e11;
    private static final Pattern NO_VALUE = Pattern.compile("(?i)[^\\p{L}\\p{N}]+|unavailable|unknown|undefined|offline"
            + "|err|error|fault|invalid|no ?data|not available|n\\.?d\\.?|n\\.?v\\.?|nan|[-+]?inf(inity)?|mm?|x+|#.*");

    private final DraftFile file;
    private final Findings findings;

    ColumnTypes(DraftFile file, Findings findings) {
        this.file = file;
        this.findings = findings;
    }

    void assign(List<DraftColumn> columns) {
        columns.forEach(this::assign);
        List<DraftColumn> empty =
                columns.stream().filter(column -> column.profile.isEmpty()).toList();
        if (!empty.isEmpty()) {
            findings.unsure(
                    Topic.TYPES,
                    empty,
                    "The sample has no value for %s, so the type is string. Change it if numbers will come.",
                    Findings.listed(empty));
        }
    }

    /** Gives columns the types that the user chose. A value that does not fit its type then rejects its row. */
    void correct() throws FileRefusedException {
        for (Map.Entry<String, ColumnType> asked :
                file.request.corrections().types().entrySet()) {
            DraftColumn column = file.called(List.of(asked.getKey())).get(0);
            ColumnType type = asked.getValue();
            if (column.equals(file.time)) {
                throw new FileRefusedException(column + " is the time, so its type cannot change");
            }
            if (type.isNumeric()) {
                column.become(type, column.type.isNumeric() ? column.role : Role.MEASUREMENT);
            } else {
                column.become(type, type == ColumnType.TIMESTAMP ? Role.OTHER : Role.LABEL);
            }
        }
    }

    /** Whether the column's numbers outweigh its words, so that the words can stand for no value. */
    static boolean holdsNumbers(ColumnProfile profile) {
        Map<String, Long> words = profile.words();
        if (profile.count(Trait.NUMBER) == 0 || words.size() > ColumnProfile.MAX_WORDS) {
            return false;
        }
        List<String> unknown = words.keySet().stream()
                .filter(word -> !NO_VALUE.matcher(word).matches())
                .toList();
        boolean plainWords = unknown.stream().allMatch(word -> word.chars().noneMatch(Character::isDigit));
        return unknown.isEmpty()
                || profile.share(Trait.NUMBER) >= 0.9
                || (plainWords
                        && unknown.size() <= FEW_WORDS
                        && profile.share(Trait.NUMBER) > 0.5
                        && profile.extremes().size() > unknown.size());
    }

    /** Lists as missing the words among each measurement's numbers, and the numbers that stand for none. */
    void markMissing(List<DraftColumn> numeric) {
        findMissing(numeric);
        numeric.stream().map(column -> column.missing).distinct().forEach(markers -> report(numeric, markers));
    }

    /** The same for columns whose cells all go into one. */
    void markMissing(List<DraftColumn> turned, DraftColumn cells) {
        findMissing(turned);
        cells.missing = turned.stream()
                .flatMap(column -> column.missing.stream())
                .distinct()
                .toList();
        report(List.of(cells), cells.missing);
    }

    private static void findMissing(List<DraftColumn> numeric) {
        List<DraftColumn> measurements = numeric.stream()
                .filter(column -> column.role == Role.MEASUREMENT)
                .toList();
        MissingNumbers numbers = new MissingNumbers(measurements);
        for (DraftColumn column : numeric) {
            List<String> markers = new ArrayList<>(column.profile.words().keySet());
            markers.addAll(measurements.contains(column) ? numbers.of(column) : List.of());
            column.missing = markers;
        }
    }

    private void report(List<DraftColumn> numeric, List<String> markers) {
        List<DraftColumn> columns = numeric.stream()
                .filter(column -> column.missing.equals(markers))
                .toList();
        String where = Findings.listed(columns);
        String what =
                Findings.listed(markers.stream().map(text -> "'" + text + "'").toList());
        if (markers.stream().anyMatch(marker -> !NO_VALUE.matcher(marker).matches())) {
            findings.unsure(
                    Topic.MISSING,
                    columns,
                    "In %s, %s is read as no value. If it is one, edit 'missing'.",
                    where,
                    what);
        } else if (!markers.isEmpty()) {
            findings.decided(Topic.MISSING, columns, "In %s, %s is read as no value.", where, what);
        }
    }

    private void assign(DraftColumn column) {
        ColumnProfile profile = column.profile;
        if (profile.all(Trait.TIME)) {
            column.become(file.canRead(profile) ? ColumnType.TIMESTAMP : ColumnType.STRING, Role.OTHER);
        } else if (profile.all(Trait.FLAG)) {
            column.become(ColumnType.BOOLEAN, Role.LABEL);
        } else if (holdsNumbers(profile)) {
            assignNumeric(column);
        } else {
            boolean figures = profile.share(Trait.NUMBER) + profile.share(Trait.QUANTITY) > 0.5
                    && !column.is(NameHint.ID)
                    && !column.is(NameHint.SOURCE)
                    && !column.is(NameHint.CODED);
            boolean other = figures || profile.isEmpty() || profile.share(Trait.TIME) > 0.5 || TimePart.isClock(column);
            column.become(ColumnType.STRING, other ? Role.OTHER : Role.LABEL);
            if (figures) {
                findings.unsure(
                        Topic.TYPES,
                        List.of(column),
                        "%s is text, because of values such as '%s'. To measure it, take out its number under 'derive'.",
                        column,
                        Findings.listed(
                                profile.words().keySet().stream().limit(1).toList()));
            }
        }
    }

    private void assignNumeric(DraftColumn column) {
        ColumnProfile profile = column.profile;
        boolean whole = profile.count(Trait.WHOLE) == profile.count(Trait.NUMBER);
        boolean measured = column.is(NameHint.MEASUREMENT);
        if (column.is(NameHint.COORDINATE)) {
            column.become(ColumnType.DOUBLE, Role.COORDINATE);
        } else if (column.is(NameHint.ID) && (whole || !measured)) {
            column.become(ColumnType.STRING, Role.LABEL);
        } else if (whole && isRowNumber(column)) {
            column.become(ColumnType.LONG, Role.OTHER);
        } else if (!measured && column.is(NameHint.CALENDAR) && profile.isWithin(0, 2200)) {
            column.become(whole ? ColumnType.LONG : ColumnType.DOUBLE, Role.OTHER);
        } else if (profile.words().isEmpty() && column.is(NameHint.TIME) && TimeSpellings.isEpoch(profile)) {
            column.become(ColumnType.TIMESTAMP, Role.OTHER);
        } else if (whole && !measured && isCode(column)) {
            column.become(ColumnType.STRING, Role.LABEL);
        } else {
            column.become(ColumnType.DOUBLE, Role.MEASUREMENT);
        }
    }

    private boolean isRowNumber(DraftColumn column) {
        boolean leads = file.columns.indexOf(column) == 0
                && !column.is(NameHint.MEASUREMENT)
                && column.profile.count(Trait.NUMBER) >= FEW_CODES;
        return column.profile.countsUp() && (leads || column.is(NameHint.ROW_NUMBER));
    }

    private static boolean isCode(DraftColumn column) {
        ColumnProfile profile = column.profile;
        return profile.count(Trait.PADDED) > 0
                || profile.isWithin(LONG_CODE, Double.MAX_VALUE)
                || (column.is(NameHint.SOURCE) && !column.is(NameHint.INSTRUMENT))
                || (column.is(NameHint.CODED) && profile.examples().size() <= FEW_CODES);
    }
}
