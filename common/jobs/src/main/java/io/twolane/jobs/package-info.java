/** The DAGs that a feed brings, and how their tasks are written. */
@NullMarked
package io.twolane.jobs;

import org.jspecify.annotations.NullMarked;
