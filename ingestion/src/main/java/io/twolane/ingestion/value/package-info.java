/** The one set of rules by which text becomes a typed value, whether it stood in CSV or in JSON. */
@NullMarked
package io.twolane.ingestion.value;

import org.jspecify.annotations.NullMarked;
