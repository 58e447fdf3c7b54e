/** A thread that works whenever PostgreSQL signals that there is work. */
@NullMarked
package io.twolane.worker.loop;

import org.jspecify.annotations.NullMarked;
