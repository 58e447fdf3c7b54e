package io.twolane.scheduler.control;

/** How a field is compared with a value. */
public enum FilterOperator {
    EQUAL("%s = %s"),
    BELOW("%s < %s"),
    AT_MOST("%s <= %s"),
    ABOVE("%s > %s"),
    AT_LEAST("%s >= %s"),
    /** The value is a list of texts, and the field is one of them. */
    ONE_OF("CAST(%s AS text) = ANY(%s)"),
    NONE_OF("CAST(%s AS text) <> ALL(%s)"),
    /**
     * The value is a list of texts, and one is found in the field, whatever the case. {@code %} and {@code _} are
     * wildcards.
     */
    MATCHES(
            "%s ILIKE ANY(ARRAY(SELECT '%%' || replace(term, chr(92), repeat(chr(92), 2)) || '%%' FROM unnest(%s) AS term))"),
    /** The value is found in the field as it is. */
    CONTAINS("strpos(%s, %s) > 0"),
    /** Both are lists of texts. */
    HAS_ANY("%s && CAST(%s AS text[])"),
    HAS_ALL("%s @> CAST(%s AS text[])");

    private final String pattern;

    FilterOperator(String pattern) {
        this.pattern = pattern;
    }

    String sql(String field, String parameter) {
        return pattern.formatted(field, parameter);
    }
}
