package io.twolane.scheduler.dag;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import io.twolane.scheduler.value.ValueNames;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The list that a mapped task runs over: one that the file gives, or one of the run's values.
 *
 * @param valueName null if the file gives the list
 * @param listed the file's items, each as JSON
 * @param maxActive how many items may run at once in one run
 */
public record ForEach(
        @Nullable String valueName,
        List<String> listed,
        int maxItems,
        @Nullable Integer maxActive) {
    private static final int USUAL_MAX_ITEMS = 10_000;
    private static final int MAX_ITEMS = 100_000;
    private static final int MAX_ITEM_LENGTH = 16 * 1024;
    private static final int SHOWN_LENGTH = 60;

    static @Nullable ForEach parse(Function<String, YamlNode> written) {
        YamlNode list = written.apply("for_each");
        YamlNode maxItems = written.apply("max_items");
        YamlNode maxActive = written.apply("max_active_items");
        if (!list.isPresent()) {
            for (YamlNode limit : List.of(maxItems, maxActive)) {
                if (limit.isPresent()) {
                    throw limit.error("'" + limit.key() + "' applies only to a task with 'for_each'");
                }
            }
            return null;
        }
        int most = maxItems.optional(node -> node.integer(1, MAX_ITEMS)).orElse(USUAL_MAX_ITEMS);
        Integer atOnce = maxActive.optional(node -> node.integer(1, MAX_ITEMS)).orElse(null);
        if (list.isList()) {
            try {
                return new ForEach(null, items(Json.MAPPER.valueToTree(list.plain()), "for_each", most), most, atOnce);
            } catch (IllegalArgumentException e) {
                throw list.error(String.valueOf(e.getMessage()));
            }
        }
        if (list.isMap() || !list.text().matches("(param|value)_[a-z0-9_]+")) {
            throw list.error("'for_each' must be a list, or the name of one: param_<key> or value_<task>_<key>");
        }
        return new ForEach(list.text(), List.of(), most, atOnce);
    }

    /** The items of the named value, each as JSON. An {@link IllegalArgumentException} says why it has none. */
    public List<String> itemsOf(JsonNode value) {
        JsonNode list = value.isTextual() ? read(value.textValue()) : value;
        if (!list.isArray()) {
            // A param may be a secret, so only a task's value is quoted.
            boolean shown = String.valueOf(valueName).startsWith("value_")
                    && value.asText().length() <= SHOWN_LENGTH;
            throw new IllegalArgumentException(valueName + " must be a JSON list, such as [\"a\", \"b\"]"
                    + (shown ? ", not '" + value.asText() + "'" : ""));
        }
        return items(list, String.valueOf(valueName), maxItems);
    }

    boolean mayComeFrom(String task) {
        return valueName != null && valueName.startsWith(ValueNames.of("value_", task + "_"));
    }

    private static JsonNode read(String text) {
        try {
            return Json.MAPPER
                    .reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text);
        } catch (JsonProcessingException e) {
            return Json.MAPPER.missingNode();
        }
    }

    private static List<String> items(JsonNode list, String name, int most) {
        if (list.size() > most) {
            throw new IllegalArgumentException(name + " has " + list.size() + " items, and max_items is " + most);
        }
        List<String> items = list.valueStream().map(Json::write).toList();
        if (items.stream().anyMatch(item -> item.length() > MAX_ITEM_LENGTH)) {
            throw new IllegalArgumentException(name + " has an item of more than " + MAX_ITEM_LENGTH + " characters");
        }
        return items;
    }
}
