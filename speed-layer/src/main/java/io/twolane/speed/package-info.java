/** Kafka to the lake, and Kafka to the real-time views. */
@NullMarked
package io.twolane.speed;

import org.jspecify.annotations.NullMarked;
