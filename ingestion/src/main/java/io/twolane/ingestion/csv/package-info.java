/** Tables in delimited text: finding the header, matching it to a feed's columns, and reading cells. */
@NullMarked
package io.twolane.ingestion.csv;

import org.jspecify.annotations.NullMarked;
