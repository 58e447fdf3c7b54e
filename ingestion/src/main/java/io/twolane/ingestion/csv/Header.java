package io.twolane.ingestion.csv;

import io.twolane.ingestion.text.Position;
import java.io.Serializable;
import java.util.List;

/**
 * The start of a table.
 *
 * @param names of the columns; empty for one that has none
 * @param line where the names stand; 0 if the feed gives them
 * @param allQuoted whether the writer quotes every cell, so that quotes say nothing about a value
 * @param data where the rows start
 */
public record Header(char separator, List<String> names, long line, boolean allQuoted, Position data)
        implements Serializable {

    /** The names, without the blanks. */
    public List<String> named() {
        return names.stream().filter(name -> !name.isEmpty()).toList();
    }

    /** What a column's cells are kept under, which is unique in the table. */
    public String key(int cell) {
        String name = names.get(cell);
        if (name.isEmpty()) {
            return "column_" + (cell + 1);
        }
        return names.indexOf(name) == cell ? name : name + "_" + (cell + 1);
    }
}
