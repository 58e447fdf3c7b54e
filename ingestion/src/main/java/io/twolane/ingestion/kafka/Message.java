package io.twolane.ingestion.kafka;

import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** One record of a topic. */
public final class Message {
    private final ConsumerRecord<byte[], byte[]> record;

    Message(ConsumerRecord<byte[], byte[]> record) {
        this.record = record;
    }

    public int partition() {
        return record.partition();
    }

    public long offset() {
        return record.offset();
    }

    /** The record's own time, which is not the event's. */
    public Instant time() {
        return Instant.ofEpochMilli(record.timestamp());
    }

    public byte @Nullable [] value() {
        return record.value();
    }
}
