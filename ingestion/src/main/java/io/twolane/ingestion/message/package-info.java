/** Kafka messages to typed rows. */
@NullMarked
package io.twolane.ingestion.message;

import org.jspecify.annotations.NullMarked;
