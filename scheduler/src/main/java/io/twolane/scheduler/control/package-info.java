/** Operations and queries for the API and the console. A refusal is a {@link SchedulerException}. */
@NullMarked
package io.twolane.scheduler.control;

import org.jspecify.annotations.NullMarked;
