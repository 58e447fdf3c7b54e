package io.twolane.feed;

import io.twolane.config.Place;
import io.twolane.config.YamlNode;
import java.io.Serializable;

/** A named piece of Spark SQL, with the line that it was written on. */
public record Expression(String name, String sql, Place place) implements Serializable {
    static Expression parse(YamlNode node) {
        return new Expression(Names.field(node, node.key()), node.text(), node.place());
    }

    /** Leaves out the place: a fingerprint is made from this, and moving a line changes nothing. */
    @Override
    public String toString() {
        return name + ": " + sql;
    }
}
