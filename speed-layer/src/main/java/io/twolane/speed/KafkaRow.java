package io.twolane.speed;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** A Kafka record in Spark's internal form, which spares each one a conversion. */
final class KafkaRow {
    private KafkaRow() {}

    static Dataset<Row> select(Dataset<Row> records) {
        return records.select("partition", "offset", "timestamp", "value");
    }

    static int partition(InternalRow record) {
        return record.getInt(0);
    }

    static long offset(InternalRow record) {
        return record.getLong(1);
    }

    /** In microseconds. */
    static long time(InternalRow record) {
        return record.getLong(2);
    }

    static byte @Nullable [] value(InternalRow record) {
        return record.isNullAt(3) ? null : record.getBinary(3);
    }
}
