package io.twolane.scheduler.value;

import io.twolane.config.YamlNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A shared variable that a DAG reads.
 *
 * @param usual its value while nobody has set it; with none, it must be set
 */
public record VariableUse(String key, @Nullable String usual, YamlNode written) {
    private static final String PREFIX = "var_";

    /** Reads a list of keys, or keys with their defaults. */
    public static List<VariableUse> parse(YamlNode node) {
        Map<String, YamlNode> written = new LinkedHashMap<>();
        if (node.isMap()) {
            written.putAll(node.entries());
        } else {
            node.items().forEach(item -> written.put(item.text(), item));
        }
        ValueNames.checkDistinct(PREFIX, written);
        return written.entrySet().stream()
                .map(entry -> new VariableUse(
                        entry.getKey(),
                        node.isMap() ? entry.getValue().optional(YamlNode::text).orElse(null) : null,
                        entry.getValue()))
                .toList();
    }

    /** Its name among a run's values. */
    public String name() {
        return ValueNames.of(PREFIX, key);
    }

    /** Its value, given those that are set. Throws a {@link io.twolane.config.ConfigException} if it has none. */
    public String value(Map<String, String> set) {
        String value = set.containsKey(key) ? set.get(key) : usual;
        if (value == null) {
            throw written.error("the variable '" + key + "' is not set; run: twolane variables set " + key + " VALUE");
        }
        return value;
    }
}
