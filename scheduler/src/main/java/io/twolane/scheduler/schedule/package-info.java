/** Fire times and data intervals, as pure functions of an instant. */
@NullMarked
package io.twolane.scheduler.schedule;

import org.jspecify.annotations.NullMarked;
