/** The embedded Kafka broker's process. */
@NullMarked
package io.twolane.broker;

import org.jspecify.annotations.NullMarked;
