package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How the values that a task passes on are stored. Only a list, made for or by a mapped task, can be long. */
public final class StoredOutputs {
    /** How many characters a task can pass on, apart from such lists. */
    public static final int MAX_SHORT = 16 * 1024;

    /** How many it can pass on in the lists that later tasks run over. */
    public static final int MAX_LISTS = 4 << 20;

    private StoredOutputs() {}

    static @Nullable String all(Map<String, String> values) {
        return values.isEmpty() ? null : Json.write(values);
    }

    /** Null if no value is long. A long one keeps its key with a JSON null, so that an item can tell what it lacks. */
    static @Nullable String withoutLong(Map<String, String> values) {
        if (values.values().stream().noneMatch(StoredOutputs::isLong)) {
            return null;
        }
        ObjectNode kept = Json.MAPPER.createObjectNode();
        values.forEach((key, value) -> kept.put(key, isLong(value) ? null : value));
        return Json.write(kept);
    }

    private static boolean isLong(String value) {
        return value.length() > MAX_SHORT;
    }
}
