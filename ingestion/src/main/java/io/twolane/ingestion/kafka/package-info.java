/** Kafka as Twolane uses it outside Spark: topics, their latest messages, and producing lines. */
@NullMarked
package io.twolane.ingestion.kafka;

import org.jspecify.annotations.NullMarked;
