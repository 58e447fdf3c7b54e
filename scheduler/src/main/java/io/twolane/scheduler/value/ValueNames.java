package io.twolane.scheduler.value;

import io.twolane.config.YamlNode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** How a key becomes the name of a run's value, which must suit a shell and SQL alike. */
public final class ValueNames {
    private static final Pattern OTHER = Pattern.compile("\\W");

    private ValueNames() {}

    public static String of(String prefix, String key) {
        return OTHER.matcher(prefix + key).replaceAll("_").toLowerCase(Locale.ROOT);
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
