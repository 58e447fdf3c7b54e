/** What every reader gives: a typed row, or the reason why there is none. */
@NullMarked
package io.twolane.ingestion.row;

import org.jspecify.annotations.NullMarked;
