/** JSON objects to the fields of a row. */
@NullMarked
package io.twolane.ingestion.json;

import org.jspecify.annotations.NullMarked;
