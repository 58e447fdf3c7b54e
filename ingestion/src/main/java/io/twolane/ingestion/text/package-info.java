/** Bytes to records of text: encodings, line ends and quotes. */
@NullMarked
package io.twolane.ingestion.text;

import org.jspecify.annotations.NullMarked;
