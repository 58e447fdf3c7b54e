package io.twolane.feed;

import io.twolane.config.YamlNode;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A declared column, and the rules by which it is read.
 *
 * @param missing texts that stand for no value
 * @param format a time pattern such as {@code dd/MM/yyyy}
 * @param from where the value is when not under the column's name: one dotted path, or several parts to join
 * @param value a constant that every row gets
 */
public record Column(
        String name,
        ColumnType type,
        boolean required,
        List<String> aliases,
        @Nullable BigDecimal min,
        @Nullable BigDecimal max,
        @Nullable String unit,
        List<String> missing,
        @Nullable String format,
        List<String> from,
        @Nullable String value)
        implements Serializable {

    /** Reads {@code name: type} or {@code name: {type: ..., ...}}. */
    static Column parse(YamlNode node) {
        String name = Names.field(node, node.key());
        if (!node.isMap()) {
            ColumnType type = node.choice(ColumnType.class);
            return new Column(name, type, false, List.of(), null, null, null, List.of(), null, List.of(), null);
        }
        node.allowing("type", "required", "aliases", "min", "max", "unit", "missing", "format", "from", "value");
        return new Column(
                name,
                node.get("type").choice(ColumnType.class),
                node.get("required").optional(YamlNode::flag).orElse(false),
                node.get("aliases").texts(),
                node.get("min").optional(YamlNode::decimal).orElse(null),
                node.get("max").optional(YamlNode::decimal).orElse(null),
                node.get("unit").optional(YamlNode::text).orElse(null),
                node.get("missing").texts(),
                node.get("format").optional(YamlNode::text).orElse(null),
                node.get("from").texts(),
                node.get("value").optional(YamlNode::text).orElse(null));
    }
}
