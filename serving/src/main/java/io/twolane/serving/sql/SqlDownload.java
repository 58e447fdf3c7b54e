package io.twolane.serving.sql;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.jdbi.v3.core.Jdbi;

/**
 * The outcome of a query whose whole result was written as CSV, in chunks that last as long as the query's row does.
 *
 * @param parts in the order of the result
 */
public record SqlDownload(List<String> columns, List<Part> parts) {
    /** A slow reader moves the deadline along, or the next query would sweep the chunks away. */
    private static final String READ = """
            WITH kept AS (UPDATE serving.sql_query SET deadline = now() + interval '5 minutes' WHERE id = :query)
            SELECT bytes FROM serving.sql_chunk WHERE query = :query AND part = :part AND number = :number""";

    /**
     * What one task wrote.
     *
     * @param whole false if it stopped at the limit on the download's size
     */
    public record Part(UUID id, int chunks, long bytes, boolean whole) implements Serializable {}

    public long bytes() {
        return parts.stream().mapToLong(Part::bytes).sum();
    }

    /** Writes the rows, without a header. */
    public void copy(Jdbi jdbi, UUID query, OutputStream target) throws IOException {
        for (Part part : parts) {
            for (int number = 0; number < part.chunks(); number++) {
                target.write(chunk(jdbi, query, part, number));
            }
        }
    }

    private static byte[] chunk(Jdbi jdbi, UUID query, Part part, int number) throws IOException {
        return jdbi.withHandle(handle -> handle.createQuery(READ)
                        .bind("query", query)
                        .bind("part", part.id())
                        .bind("number", number)
                        .map((row, context) -> row.getBytes(1))
                        .findOne())
                .orElseThrow(() -> new IOException("The result of the query " + query + " has gone"));
    }
}
