/** The queue that takes a query from a server, which has no Spark, to a worker and back. */
@NullMarked
package io.twolane.serving.sql;

import org.jspecify.annotations.NullMarked;
