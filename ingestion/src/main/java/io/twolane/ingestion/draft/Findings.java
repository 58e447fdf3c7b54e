package io.twolane.ingestion.draft;

import io.twolane.ingestion.value.ValueFault;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Collects the findings of one draft. Texts are format strings, so that the sample's own text is only ever an argument. */
final class Findings {
    private static final int MAX_LISTED = 12;
    private static final int MAX_NAME = 100;

    private final List<Finding> all = new ArrayList<>();
    private final Wording wording;

    Findings(Wording wording) {
        this.wording = wording;
    }

    void decided(Finding.Topic topic, List<DraftColumn> columns, String text, Object... arguments) {
        all.add(new Finding(topic, true, DraftColumn.names(columns), filled(text, arguments)));
    }

    void unsure(Finding.Topic topic, List<DraftColumn> columns, String text, Object... arguments) {
        all.add(new Finding(topic, false, DraftColumn.names(columns), wording.of(filled(text, arguments))));
    }

    List<Finding> list() {
        return all.stream().sorted(Comparator.comparing(Finding::topic)).toList();
    }

    /** As in "a, b and c". */
    static String listed(Collection<?> items) {
        List<String> shown = new ArrayList<>(items.stream()
                .limit(MAX_LISTED)
                .map(item -> ValueFault.printable(item.toString(), MAX_NAME))
                .toList());
        if (items.size() > MAX_LISTED) {
            shown.add((items.size() - MAX_LISTED) + " more");
        }
        int last = shown.size() - 1;
        return last < 1
                ? String.join("", shown)
                : String.join(", ", shown.subList(0, last)) + " and " + shown.get(last);
    }

    /** As in "1 row" and "1,200 rows". */
    static String counted(long count, String noun) {
        return filled("%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
    private static String filled(String text, Object... arguments) {
        return String.format(Locale.ROOT, text, arguments);
    }
}
