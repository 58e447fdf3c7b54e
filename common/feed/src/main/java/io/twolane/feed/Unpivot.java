package io.twolane.feed;

import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import java.io.Serializable;
import java.util.List;

/**
 * Turns a file with a column per sensor into a row per sensor.
 *
 * @param name the feed's column that gets the header
 * @param value the feed's column that gets the cell
 * @param columns the headers to turn into rows; if empty, all that no other column of the feed reads
 * @param except headers to leave as undeclared fields
 */
public record Unpivot(String name, String value, List<String> columns, List<String> except) implements Serializable {
    static Unpivot parse(YamlNode node) {
        node.allowing("name", "value", "columns", "except");
        Unpivot unpivot = new Unpivot(
                node.get("name").text(),
                node.get("value").text(),
                node.get("columns").texts(),
                node.get("except").texts());
        if (unpivot.name.equals(unpivot.value)) {
            throw node.error("'name' and 'value' must be two different columns");
        }
        return unpivot;
    }

    /** Checks that the section, if there is one, names declared columns. */
    static void check(YamlNode node, List<Column> declared) {
        List<String> names = declared.stream().map(Column::name).toList();
        for (YamlNode column : List.of(node.get("name"), node.get("value"))) {
            if (column.isPresent() && !names.contains(column.text())) {
                throw column.error(
                        "there is no column '" + column.text() + "'; " + Suggestions.hint(column.text(), names));
            }
        }
    }
}
