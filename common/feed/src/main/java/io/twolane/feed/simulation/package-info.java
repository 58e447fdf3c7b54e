/** A feed's {@code simulator} section: what made-up messages look like. */
@NullMarked
package io.twolane.feed.simulation;

import org.jspecify.annotations.NullMarked;
