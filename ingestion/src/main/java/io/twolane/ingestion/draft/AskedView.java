package io.twolane.ingestion.draft;

import io.twolane.ingestion.draft.DraftColumn.Role;
import io.twolane.ingestion.file.FileRefusedException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the columns that a user's {@link Corrections} name for the view, and refuses those that cannot serve. */
final class AskedView {
    private AskedView() {}

    static List<DraftColumn> dimensions(DraftFile file, List<String> names) throws FileRefusedException {
        List<DraftColumn> columns = file.called(names).stream().distinct().toList();
        if (file.time != null && columns.contains(file.time)) {
            throw new FileRefusedException(file.time + " is the time, which every view is split by already");
        }
        // A key is not measured unless that is asked for too.
        columns.stream().filter(column -> column.role == Role.MEASUREMENT).forEach(column -> column.role = Role.LABEL);
        return columns;
    }

    static Map<DraftColumn, List<String>> measures(DraftFile file, Map<String, List<String>> asked)
            throws FileRefusedException {
        Map<DraftColumn, List<String>> measures = new LinkedHashMap<>();
        for (Map.Entry<String, List<String>> entry : asked.entrySet()) {
            DraftColumn column = file.called(List.of(entry.getKey())).get(0);
            if (!Corrections.KINDS.containsAll(entry.getValue())) {
                throw new FileRefusedException(
                        "the measures of " + column + " must be among " + Findings.listed(Corrections.KINDS));
            }
            if (entry.getValue().isEmpty()) {
                continue;
            }
            if (!column.type.isNumeric()) {
                throw new FileRefusedException(column + " is a " + column.type + ", and only numbers can be measured");
            }
            measures.put(column, entry.getValue());
        }
        return measures;
    }
}
