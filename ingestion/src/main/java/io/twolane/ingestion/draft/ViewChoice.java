package io.twolane.ingestion.draft;

import static io.twolane.ingestion.draft.SampleRows.plus;

import io.twolane.feed.ColumnType;
import io.twolane.ingestion.draft.ColumnProfile.Trait;
import io.twolane.ingestion.draft.DraftColumn.Role;
import io.twolane.ingestion.draft.Finding.Topic;
import io.twolane.ingestion.file.FileRefusedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Chooses the dimensions and measures of the drafted view, and says which numbers it does not add up. */
final class ViewChoice {
    private static final int MAX_MEASURED = 16;
    private static final int MAX_DIMENSIONS = 4;
    private static final int MAX_GROUPS = 1000;
    private static final int MANY_REPEATS = 10;
    private static final Set<String> SQL_WORDS =
            Set.of("null", "true", "false", "user", "where", "all", "distinct", "case", "not", "interval", "from");

    private final DraftFile file;
    private final SampleRows rows;
    private final KeySearch.Keys keys;
    private final Findings findings;

    ViewChoice(DraftFile file, SampleRows rows, KeySearch.Keys keys, Findings findings) {
        this.file = file;
        this.rows = rows;
        this.keys = keys;
        this.findings = findings;
    }

    void choose() throws FileRefusedException {
        Corrections asked = file.request.corrections();
        file.dimensions = asked.by() != null
                ? AskedView.dimensions(file, asked.by())
                : Stream.concat(file.dimensions.stream(), dimensions().stream())
                        .limit(MAX_DIMENSIONS)
                        .toList();
        if (asked.measures() != null) {
            takeAsAsked(AskedView.measures(file, asked.measures()));
            return;
        }
        file.with(Role.MEASUREMENT).stream()
                .filter(column -> column.shared && rows.distinct(column) == 1 && !column.is(NameHint.MEASUREMENT))
                .forEach(column -> column.role = Role.OTHER);
        if (file.time != null) {
            RunningTotals totals = new RunningTotals(rows, keys.all());
            file.with(Role.MEASUREMENT).stream()
                    .filter(totals::includes)
                    .forEach(column -> column.role = Role.RUNNING_TOTAL);
        }
        List<DraftColumn> numbers = file.columns.stream()
                .filter(column -> column.role == Role.MEASUREMENT || column.role == Role.RUNNING_TOTAL)
                .toList();
        List<DraftColumn> measured = numbers.subList(0, Math.min(MAX_MEASURED, numbers.size()));
        List<DraftColumn> repeated = measured.stream()
                .filter(column -> !column.shared && isRepeated(column))
                .toList();
        measured.forEach(column -> measure(column, column.shared || repeated.contains(column)));
        report(measured, numbers.subList(measured.size(), numbers.size()), repeated);
    }

    private void takeAsAsked(Map<DraftColumn, List<String>> measures) {
        List<DraftColumn> measured =
                file.columns.stream().filter(measures::containsKey).toList();
        measured.forEach(column -> measure(column, measures.getOrDefault(column, List.of())));
        report(measured);
        say(
                measured.stream()
                        .filter(column ->
                                measures.getOrDefault(column, List.of()).contains("sum"))
                        .filter(column -> column.shared || isRepeated(column))
                        .toList(),
                false,
                "Several rows carry one and the same reading of these, so their sums are too high: %s.");
    }

    /** What keeps unlike rows apart, then the source and the kind of row, which later files may need. */
    private List<DraftColumn> dimensions() {
        List<DraftColumn> chosen = new ArrayList<>(keys.needed());
        keys.sources().stream()
                .min(Comparator.comparing(source -> !source.is(NameHint.SOURCE) && !source.is(NameHint.ID)))
                .filter(source -> !chosen.contains(source))
                .ifPresent(source -> chosen.add(0, source));
        List<DraftColumn> labels = file.with(Role.LABEL).stream()
                .filter(column -> !chosen.contains(column) && column.type == ColumnType.STRING)
                .filter(column -> rows.filled(column) >= 0.99 && rows.distinct(column) <= MAX_GROUPS)
                .filter(column -> 2 * rows.distinct(column) <= rows.size() || rows.size() < 20)
                .toList();
        labels.stream()
                .filter(column -> column.name.matches("(.*_)?(type|metric|parameter|variable|unit|direction|register)"))
                .filter(column -> rows.distinct(column) > 1)
                .limit(1)
                .forEach(chosen::add);
        if (chosen.isEmpty()) {
            labels.stream()
                    .filter(column ->
                            !column.is(NameHint.STATE) && !(column.is(NameHint.ID) || column.is(NameHint.CODED)))
                    .filter(column -> rows.distinct(column) > 1 || file.columns.indexOf(column) <= 1)
                    .limit(1)
                    .forEach(chosen::add);
        }
        return chosen;
    }

    /** Whether rows that share a key and a time all carry one value of it, as a join to another table leaves them. */
    private boolean isRepeated(DraftColumn column) {
        if (file.time == null || !file.identity.isEmpty() || !keys.series()) {
            return false;
        }
        List<DraftColumn> reading = plus(keys.all(), file.time);
        int readings = rows.distinct(reading);
        int repeats = rows.size() - readings;
        return repeats >= MANY_REPEATS && 20 * (rows.distinct(plus(reading, column)) - readings) < repeats;
    }

    private void measure(DraftColumn column, boolean repeated) {
        List<String> kinds;
        if (column.role == Role.RUNNING_TOTAL) {
            kinds = List.of("last", "min", "max");
        } else if (repeated) {
            kinds = List.of("avg", "max");
        } else {
            boolean whole = column.profile.count(Trait.WHOLE) == column.profile.count(Trait.NUMBER);
            kinds = whole ? List.of("sum", "avg") : List.of("avg", "max", "sum");
        }
        measure(column, kinds);
    }

    private void measure(DraftColumn column, List<String> kinds) {
        boolean plain = column.name.matches("[a-z0-9_]+") && !SQL_WORDS.contains(column.name);
        String argument = plain ? column.name : "`" + column.name + "`";
        kinds.forEach(kind -> file.measures.put(kind + "_" + column.name, kind + "(" + argument + ")"));
    }

    private void report(List<DraftColumn> measured) {
        findings.decided(
                Topic.MEASURES,
                measured,
                "The view %s%s.",
                measured.isEmpty() ? "counts the rows" : "measures " + Findings.listed(measured),
                file.dimensions.isEmpty() ? "" : ", by " + Findings.listed(file.dimensions));
    }

    private void report(List<DraftColumn> measured, List<DraftColumn> beyond, List<DraftColumn> repeated) {
        report(measured);
        List<DraftColumn> figures = file.columns.stream()
                .filter(column ->
                        column.role == Role.LABEL || column.role == Role.COORDINATE || column.role == Role.OTHER)
                .filter(column -> column.type != ColumnType.TIMESTAMP && column.profile.share(Trait.NUMBER) > 0.9)
                .toList();
        say(figures, true, "These numbers name or describe things, and are not added up: %s.");
        say(
                file.with(Role.RUNNING_TOTAL),
                false,
                "These look like running totals, so the view has their last value and no sum: %s. If one counts each"
                        + " interval afresh, add its sum.");
        say(
                repeated,
                false,
                "Rows that repeat a time also repeat these values, so a sum would be too high and is left out: %s. With"
                        + " --identity, the draft has their sums.");
        say(
                measured.stream().filter(column -> column.shared).toList(),
                false,
                "These stand outside the list, and a sum would count them once for each item, so it is left out: %s. To make each document one row, pass --set records=none.");
        say(
                figures.stream()
                        .filter(column -> column.profile.count(Trait.PADDED) > 0
                                && column.role == Role.LABEL
                                && !column.is(NameHint.ID)
                                && !keys.all().contains(column)
                                && !rows.isFixedBy(keys.all(), column))
                        .toList(),
                false,
                "These are text because they have leading zeros: %s. If one is a measurement, make it a double.");
        say(beyond, false, "These are stored, but the view has no room for them: %s. Add the measures that you need.");
        for (DraftColumn dimension : file.dimensions) {
            dimension.profile.examples().stream()
                    .filter(text -> NoteRows.TOTALS.matcher(text).matches())
                    .findFirst()
                    .ifPresent(total -> findings.unsure(
                            Topic.MEASURES,
                            List.of(dimension),
                            "Some rows have '%s' as their %s. If they total the others, leave them out with a 'filter'.",
                            total,
                            dimension));
        }
    }

    private void say(List<DraftColumn> columns, boolean sure, String text) {
        if (!columns.isEmpty() && sure) {
            findings.decided(Topic.MEASURES, columns, text, Findings.listed(columns));
        } else if (!columns.isEmpty()) {
            findings.unsure(Topic.MEASURES, columns, text, Findings.listed(columns));
        }
    }
}
