package io.twolane.serving.measure;

/**
 * One stored column of a partial.
 *
 * @param merge the SQL aggregate that merges many rows
 * @param combine the SQL that merges the {@code stored} row with the {@code excluded} one in an upsert
 */
public record PartialColumn(String name, String type, String merge, String combine) {
    static PartialColumn additive(String name, String type) {
        String combine = "coalesce(stored.@ + excluded.@, stored.@, excluded.@)".replace("@", name);
        return new PartialColumn(name, type, "sum(" + name + ")", combine);
    }

    static PartialColumn extreme(String name, String type, boolean greatest) {
        String combine = (greatest ? "greatest" : "least") + "(stored.@, excluded.@)".replace("@", name);
        return new PartialColumn(name, type, (greatest ? "max(" : "min(") + name + ")", combine);
    }
}
