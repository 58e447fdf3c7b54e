package io.twolane.scheduler.value;

import io.twolane.config.YamlNode;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** How a key becomes the name of a run's value, which must suit a shell and SQL alike. */
public final class ValueNames {
    /** The names with no prefix. */
    public static final List<String> FIXED = List.of(
            "dag_id",
            "run_id",
            "task_id",
            "try_number",
            "ds",
            "logical_date",
            "data_interval_start",
            "data_interval_end",
            "item",
            "map_index");

    private static final Pattern OTHER = Pattern.compile("\\W");

    private ValueNames() {}

    public static String of(String prefix, String key) {
        return OTHER.matcher(prefix + key).replaceAll("_").toLowerCase(Locale.ROOT);
    }

    /** Whether any run could have a value of this name. */
    public static boolean isPossible(String name) {
        return FIXED.contains(name) || name.matches("(param|date|var|value|item)_[a-z0-9_]+");
    }

    /** Refuses two keys of which one would hide the other. */
    public static void checkDistinct(String prefix, Map<String, YamlNode> keys) {
        Map<String, String> seen = new HashMap<>();
        keys.forEach((key, node) -> {
            String other = seen.put(of(prefix, key), key);
            if (other != null) {
                throw node.error("'" + other + "' and '" + key + "' would both be the value " + of(prefix, key));
            }
        });
    }
}
