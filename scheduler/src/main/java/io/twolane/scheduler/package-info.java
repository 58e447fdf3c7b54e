/** The scheduler's four ways in: a server, a worker, the operations on both, and a check that needs neither. */
@NullMarked
package io.twolane.scheduler;

import org.jspecify.annotations.NullMarked;
