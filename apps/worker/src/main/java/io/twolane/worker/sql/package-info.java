/** Runs the queries that servers put in the queue. */
@NullMarked
package io.twolane.worker.sql;

import org.jspecify.annotations.NullMarked;
