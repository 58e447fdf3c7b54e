package io.twolane.feed;

import java.util.Locale;

/**
 * The types of a feed's values. In a typed row they are held as {@link String}, {@link Long}, {@link Double},
 * {@link java.math.BigDecimal}, {@link Boolean} and {@link java.time.Instant}.
 */
public enum ColumnType {
    STRING,
    LONG,
    DOUBLE,
    DECIMAL,
    BOOLEAN,
    TIMESTAMP;

    /** Digits of a decimal in all. The rest of Spark's 38 are left free, so that products stay exact. */
    public static final int DECIMAL_PRECISION = 28;

    /** Digits of a decimal after the point. */
    public static final int DECIMAL_SCALE = 9;

    public boolean isNumeric() {
        return this == LONG || this == DOUBLE || this == DECIMAL;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
