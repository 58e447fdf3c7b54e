/** The housekeeping that keeps the lake and the view store from growing without need. */
@NullMarked
package io.twolane.batch.upkeep;

import org.jspecify.annotations.NullMarked;
