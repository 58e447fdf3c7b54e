/** PostgreSQL's COPY, by which rows from Spark tasks reach the database. */
@NullMarked
package io.twolane.serving.copy;

import org.jspecify.annotations.NullMarked;
