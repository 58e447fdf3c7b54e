/** A first feed file, drafted from a sample of the data. */
@NullMarked
package io.twolane.ingestion.draft;

import org.jspecify.annotations.NullMarked;
