/** The states of runs and tasks, in Airflow's words. */
@NullMarked
package io.twolane.scheduler.state;

import org.jspecify.annotations.NullMarked;
