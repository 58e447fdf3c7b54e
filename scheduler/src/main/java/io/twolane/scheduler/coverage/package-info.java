/** Whether a DAG has succeeded for an interval, which may be of another DAG's schedule and zone. */
@NullMarked
package io.twolane.scheduler.coverage;

import org.jspecify.annotations.NullMarked;
