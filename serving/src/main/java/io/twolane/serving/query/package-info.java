/** Queries of a view. Each is one SQL statement over both layers, so it sees one moment of them. */
@NullMarked
package io.twolane.serving.query;

import org.jspecify.annotations.NullMarked;
