package io.twolane.ingestion.file;

import io.twolane.feed.Feed;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Optional;

/** The rule by which too many rejected rows refuse a whole file. */
public final class BadRows {
    private BadRows() {}

    /** The reason to refuse a file of {@code rows} rows, which include the rejected ones; empty if it may load. */
    public static Optional<String> refusal(Feed feed, long rejected, long rows) {
        // Rounding gives back the percentage that was written, so a file exactly at the limit passes.
        BigDecimal share = BigDecimal.valueOf(feed.limits().badRows()).round(MathContext.DECIMAL32);
        if (BigDecimal.valueOf(rejected).compareTo(share.multiply(BigDecimal.valueOf(rows))) <= 0) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "%,d of %,d rows are bad, which is more than the %s%% that 'limits.bad_rows' allows",
                rejected,
                rows,
                share.movePointRight(2).stripTrailingZeros().toPlainString()));
    }
}
