package io.twolane.ingestion.value;

import io.twolane.feed.FileFormat.DateOrder;
import io.twolane.feed.FileFormat.DecimalMark;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** How a column's dates and numbers are written. Where that is not known, only a value that shows it is read. */
public record Conventions(
        @Nullable DateOrder dateOrder, @Nullable DecimalMark decimalMark) implements Serializable {
    public static final Conventions UNKNOWN = new Conventions(null, null);
}
