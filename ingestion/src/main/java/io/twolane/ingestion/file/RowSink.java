package io.twolane.ingestion.file;

import io.twolane.ingestion.row.Reading;
import java.util.function.Supplier;

/** Takes a file's rows, in the file's order. */
@FunctionalInterface
public interface RowSink {
    /**
     * Takes one row.
     *
     * @param line where the record starts, from 1; several rows share it when the file is unpivoted
     * @param raw the record's text, free of NUL; only good during this call
     */
    void row(long line, Reading reading, Supplier<String> raw);
}
