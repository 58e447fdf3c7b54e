/** The process that claims tasks and holds one warm Spark session. */
@NullMarked
package io.twolane.worker;

import org.jspecify.annotations.NullMarked;
