/** Runs a user's own Spark application, with its driver in a process that cannot outlive the attempt. */
@NullMarked
package io.twolane.worker.submit;

import org.jspecify.annotations.NullMarked;
