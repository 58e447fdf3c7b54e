/** What a DAG file can say of a run's values: the types of its params, and dates worked out from its own. */
@NullMarked
package io.twolane.scheduler.value;

import org.jspecify.annotations.NullMarked;
