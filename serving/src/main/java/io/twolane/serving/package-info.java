/** The view store in PostgreSQL, and the record of what went into it. */
@NullMarked
package io.twolane.serving;

import org.jspecify.annotations.NullMarked;
