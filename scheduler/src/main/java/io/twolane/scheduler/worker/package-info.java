/** Claiming attempts, running them, and reporting how they went. */
@NullMarked
package io.twolane.scheduler.worker;

import org.jspecify.annotations.NullMarked;
