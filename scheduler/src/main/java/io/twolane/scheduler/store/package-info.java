/** The scheduler's way to its tables, and the loops that watch them. */
@NullMarked
package io.twolane.scheduler.store;

import org.jspecify.annotations.NullMarked;
