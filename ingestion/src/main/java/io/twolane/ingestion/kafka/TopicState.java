package io.twolane.ingestion.kafka;

import java.util.List;

/**
 * A topic at one moment.
 *
 * @param id differs when a topic is deleted and created again
 * @param partitions in the order of their numbers
 */
public record TopicState(String id, List<Partition> partitions) {
    /** Kafka holds the offsets from {@code earliest} to just before {@code end}. */
    public record Partition(int number, long earliest, long end) {}
}
