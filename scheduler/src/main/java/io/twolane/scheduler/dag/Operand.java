package io.twolane.scheduler.dag;

import io.twolane.config.Suggestions;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One side of a comparison in a {@link Condition}. A literal's kind decides how the two sides are compared. */
record Operand(Kind kind, String text) {
    enum Kind {
        NAME,
        NUMBER,
        TEXT,
        FLAG
    }

    private static final Set<String> FALSE = Set.of("", "false", "f", "no", "off", "null", "[]", "{}");

    boolean isTrue(Map<String, @Nullable Object> values) {
        return number(values)
                .map(number -> number.signum() != 0)
                .orElseGet(() -> !FALSE.contains(read(values).strip().toLowerCase(Locale.ROOT)));
    }

    boolean isSet(Map<String, @Nullable Object> values) {
        return values.get(text) != null;
    }

    int compareTo(Operand other, Map<String, @Nullable Object> values) {
        if (kind == Kind.FLAG || other.kind == Kind.FLAG) {
            return Boolean.compare(isTrue(values), other.isTrue(values));
        }
        boolean numbers = kind == Kind.NUMBER
                || other.kind == Kind.NUMBER
                || (number(values).isPresent() && other.number(values).isPresent());
        return numbers
                ? requireNumber(values).compareTo(other.requireNumber(values))
                : read(values).compareTo(other.read(values));
    }

    private BigDecimal requireNumber(Map<String, @Nullable Object> values) {
        return number(values)
                .orElseThrow(() -> new IllegalArgumentException(text + " is '" + read(values) + "', not a number"));
    }

    private Optional<BigDecimal> number(Map<String, @Nullable Object> values) {
        try {
            return kind == Kind.TEXT
                    ? Optional.empty()
                    : Optional.of(new BigDecimal(read(values).strip()));
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    private String read(Map<String, @Nullable Object> values) {
        if (kind != Kind.NAME) {
            return text;
        }
        if (!values.containsKey(text)) {
            throw new IllegalArgumentException(
                    "this run has no value '" + text + "'; " + Suggestions.hint(text, values.keySet()));
        }
        Object value = values.get(text);
        return value == null ? "" : value.toString();
    }
}
