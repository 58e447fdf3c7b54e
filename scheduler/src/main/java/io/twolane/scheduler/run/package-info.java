/**
 * Every change of state of a run, a task or an attempt. Locks are taken in one order: DAG rows by id, then the claim
 * lock, then task rows.
 */
@NullMarked
package io.twolane.scheduler.run;

import org.jspecify.annotations.NullMarked;
