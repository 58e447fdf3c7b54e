package io.twolane.ingestion.draft;

import static io.twolane.ingestion.draft.YamlText.flow;

import io.twolane.ingestion.row.FieldNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The text of a drafted feed file. */
record DraftText(DraftFile file, List<Finding> findings) {
    /** What a dimension cannot be called. */
    private static final Set<String> RESERVED = Set.of(
            "time",
            "window_start",
            "window_end",
            "grain",
            "from",
            "to",
            "by",
            "layer",
            "format",
            "limit",
            "offset",
            "rows");

    String yaml() {
        String name = file.request.name();
        StringBuilder out = new StringBuilder("# Drafted from a sample. Every key is described in docs/feeds.md.\n");
        findings.stream()
                .filter(finding -> !finding.sure())
                .forEach(doubt -> out.append(YamlText.comment("Unsure: " + doubt.text())));
        out.append("name: " + flow(name) + "\n");
        if (file.records != null) {
            out.append("\n# The list whose items are the rows.\nrecords: " + flow(file.records) + "\n");
        }
        out.append("\n# The zone of times that have no offset, and of hourly and daily buckets.\n");
        out.append("timezone: " + flow(file.request.timezone().getId()) + "\n");
        out.append(
                file.time == null
                        ? "# No column holds a time, so each row gets the time of its load.\n"
                        : "time: " + flow(file.time.name) + "\n");
        if (!file.identity.isEmpty()) {
            out.append("\n# Rows that repeat these values count once, and the last one wins.\n");
            out.append("identity: " + flow(DraftColumn.names(file.identity)) + "\n");
        }
        out.append("\n# Types: string, long, double, decimal, boolean, timestamp.\n");
        out.append("# Rules to add: required: true, min: 0, max: 100, missing: [-1], unit: kg.\ncolumns:\n");
        Map<String, Integer> readers = new LinkedHashMap<>();
        file.columns.forEach(
                column -> column.sources.forEach(source -> readers.merge(FieldNames.joined(source), 1, Integer::sum)));
        file.columns.forEach(column -> out.append(column(column, readers)));
        if (!file.limits.isEmpty()) {
            out.append("\n# The sample does not keep to the default limits.\nlimits: " + flow(file.limits) + "\n");
        }
        out.append("\n" + YamlText.comment("Files go in history/" + name + "/, or through `twolane load`."));
        out.append("history: " + flow(file.history) + "\n");
        Map<String, Object> stream = new LinkedHashMap<>(Map.of("topic", name));
        stream.putAll(file.stream);
        out.append("\n# Live messages.\n" + (file.streams ? "" : "# ") + "stream: " + flow(stream) + "\n");
        return out.append(view()).toString();
    }

    /** {@code readers} counts the fields of the sample that go by each loosely compared name. */
    private String column(DraftColumn column, Map<String, Integer> readers) {
        Map<String, Object> rules = new LinkedHashMap<>();
        rules.put("type", column.type);
        if (column.equals(file.time) && !file.needsTime) {
            rules.put("required", true);
        }
        List<String> sources = column.sources;
        String name = FieldNames.joined(column.name);
        if (sources.size() > 1) {
            rules.put("from", sources);
        } else if (sources.size() == 1
                && ((column.placed && !file.history.containsKey("header"))
                        || !FieldNames.joined(sources.get(0)).equals(name)
                        || readers.getOrDefault(name, 0) > 1)) {
            rules.put("from", sources.get(0));
        }
        if (column.fromFileName != null) {
            rules.put("from_file_name", column.fromFileName);
        }
        if (column.format != null) {
            rules.put("format", column.format);
        }
        if (column.hourEnding != null) {
            rules.put("hours_1_to_24", column.hourEnding.name().toLowerCase(Locale.ROOT));
        }
        if (column.unit != null && column.type.isNumeric() && column.role != DraftColumn.Role.OTHER) {
            rules.put("unit", column.unit);
        }
        if (!column.missing.isEmpty()) {
            rules.put("missing", column.missing);
        }
        String remark = column.equals(file.time) && file.needsTime
                ? "  # Say where the time is, with 'from' and 'format', or with 'from_file_name'.\n"
                : "";
        return remark + "  " + flow(column.name) + ": " + flow(rules.size() == 1 ? column.type : rules) + "\n";
    }

    private String view() {
        StringBuilder out = new StringBuilder("\nviews:\n  summary:\n");
        if (!file.dimensions.isEmpty()) {
            List<Object> dimensions = file.dimensions.stream()
                    .<Object>map(column -> RESERVED.contains(column.name) || file.measures.containsKey(column.name)
                            ? Map.of(file.freeName(column.name + "_name"), "`" + column.name + "`")
                            : column.name)
                    .toList();
            out.append("    by: " + flow(dimensions) + "\n");
        }
        out.append("    # Each grain, and for how long it is served.\n");
        out.append("    grains: {" + (file.streams ? "1m: 7d, " : "") + "1h: forever, 1d: forever}\n");
        out.append("    # Also: min, stddev, last, and conditions, as in count() where x > 0.\n");
        out.append("    measures:\n");
        file.measures.forEach((name, measure) -> out.append("      " + name + ": " + measure + "\n"));
        // A dashboard opens on the first measure, which should be one of the data's own.
        return out.append("      rows: count()\n").toString();
    }
}
