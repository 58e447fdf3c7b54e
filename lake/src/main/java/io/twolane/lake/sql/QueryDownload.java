package io.twolane.lake.sql;

import io.twolane.database.DatabaseAddress;
import io.twolane.database.Json;
import io.twolane.lake.spark.internals.InternalRows;
import io.twolane.serving.csv.CsvCells;
import io.twolane.serving.sql.DownloadWriter;
import io.twolane.serving.sql.SqlDownload;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Runs a query whose tasks write all its rows as CSV to PostgreSQL, where a server finds them. */
public final class QueryDownload {
    private QueryDownload() {}

    /** With a zone, times are written as its local time with their offset, and otherwise in UTC. */
    public static SqlDownload of(Dataset<Row> query, DatabaseAddress database, UUID id, @Nullable ZoneId zone) {
        JavaRDD<SqlDownload.Part> parts =
                InternalRows.of(query).mapPartitions(new Lines(query.schema(), database, id, zone));
        try {
            return new SqlDownload(List.of(query.schema().fieldNames()), parts.collect());
        } finally {
            parts.rdd().cleanShuffleDependencies(false);
        }
    }

    private record Lines(
            StructType schema,
            DatabaseAddress database,
            UUID query,
            @Nullable ZoneId zone) implements FlatMapFunction<Iterator<InternalRow>, SqlDownload.Part> {
        @Override
        public Iterator<SqlDownload.Part> call(Iterator<InternalRow> rows) throws SQLException {
            try (DownloadWriter writer = new DownloadWriter(database, query)) {
                boolean wanted = true;
                while (wanted && rows.hasNext()) {
                    List<@Nullable Object> values = PlainValues.list(rows.next(), schema);
                    values.replaceAll(this::cell);
                    wanted = writer.add(CsvCells.line(values));
                }
                return List.of(writer.finish()).iterator();
            }
        }

        private @Nullable Object cell(@Nullable Object value) {
            if (value instanceof Instant time) {
                return zone == null ? time : CsvCells.localTime(time, zone);
            }
            if (value instanceof byte[] bytes) {
                return Base64.getEncoder().encodeToString(bytes);
            }
            if (value instanceof Temporal) {
                // As in a JSON answer, which keeps the seconds that toString() drops when they are zero.
                return Json.MAPPER.convertValue(value, String.class);
            }
            return value instanceof List || value instanceof Map ? Json.write(value) : value;
        }
    }
}
