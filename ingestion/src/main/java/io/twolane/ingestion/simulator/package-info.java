/** Made-up messages and history, from a feed's {@code simulator} section. */
@NullMarked
package io.twolane.ingestion.simulator;

import org.jspecify.annotations.NullMarked;
