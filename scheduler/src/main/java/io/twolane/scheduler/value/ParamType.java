package io.twolane.scheduler.value;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import io.twolane.scheduler.secret.SensitiveKeys;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one param may be.
 *
 * @param required whether it has no default, so that every trigger must give it
 * @param choices the only values allowed, or for a list the only items; empty for any
 */
public record ParamType(
        String name,
        ParamKind kind,
        boolean required,
        @Nullable String description,
        List<JsonNode> choices,
        @Nullable BigDecimal min,
        @Nullable BigDecimal max,
        @Nullable Pattern pattern) {
    private static final int MAX_SHOWN = 60;

    /** A lone word is the type. */
    static ParamType parse(YamlNode node, boolean required) {
        if (!node.isMap()) {
            return new ParamType(node.key(), kind(node), required, null, List.of(), null, null, null);
        }
        if (node.has("default")) {
            throw node.get("default").error("the default of '" + node.key() + "' goes in 'params'");
        }
        ParamKind kind = node.get("type").optional(ParamType::kind).orElse(ParamKind.STRING);
        node.allowing(keys(kind));
        ParamType type = new ParamType(
                node.key(),
                kind,
                required,
                node.get("description").optional(YamlNode::text).orElse(null),
                node.get("choices").items().stream()
                        .map(item -> choice(item, kind))
                        .toList(),
                node.get("min").optional(YamlNode::decimal).orElse(null),
                node.get("max").optional(YamlNode::decimal).orElse(null),
                node.get("pattern").optional(text -> text.as(Pattern::compile)).orElse(null));
        if (type.min != null && type.max != null && type.min.compareTo(type.max) > 0) {
            throw node.get("max").error("'max' is less than 'min'");
        }
        return type;
    }

    /** What is wrong with the value, as in "must be at most 31, not 40". */
    Optional<String> fault(JsonNode value) {
        if (!kind.holds(value)) {
            return mustBe(kind.inWords(), value);
        }
        for (JsonNode item : kind == ParamKind.LIST ? value : List.of(value)) {
            if (!choices.isEmpty() && choices.stream().noneMatch(choice -> same(choice, item))) {
                String all = choices.stream().map(JsonNode::asText).collect(Collectors.joining(", "));
                return mustBe((kind == ParamKind.LIST ? "a list of some of " : "one of ") + all, item);
            }
        }
        if (min != null && value.decimalValue().compareTo(min) < 0) {
            return mustBe("at least " + min.toPlainString(), value);
        }
        if (max != null && value.decimalValue().compareTo(max) > 0) {
            return mustBe("at most " + max.toPlainString(), value);
        }
        return pattern == null || pattern.matcher(value.asText()).matches()
                ? Optional.empty()
                : mustBe("text that matches " + pattern, value);
    }

    private Optional<String> mustBe(String what, JsonNode value) {
        String given = value.isTextual() ? "'" + value.asText() + "'" : value.toString();
        boolean shown = given.length() <= MAX_SHOWN && value.isValueNode() && !SensitiveKeys.isSensitive(name);
        return Optional.of("must be " + what + (shown ? ", not " + given : ""));
    }

    private static ParamKind kind(YamlNode word) {
        List<String> words = Stream.of(ParamKind.values()).map(ParamKind::word).toList();
        if (!words.contains(word.text())) {
            throw word.error("unknown type '" + word.text() + "'; " + Suggestions.hint(word.text(), words));
        }
        return word.choice(ParamKind.class);
    }

    private static List<String> keys(ParamKind kind) {
        return switch (kind) {
            case STRING -> List.of("type", "description", "choices", "pattern");
            case INTEGER, NUMBER -> List.of("type", "description", "choices", "min", "max");
            case DATE, LIST -> List.of("type", "description", "choices");
            case BOOLEAN, DATETIME, OBJECT -> List.of("type", "description");
        };
    }

    private static JsonNode choice(YamlNode item, ParamKind kind) {
        String text = item.text();
        JsonNode choice = Json.MAPPER.valueToTree(kind == ParamKind.STRING ? text : item.plain());
        if (kind != ParamKind.LIST && !kind.holds(choice)) {
            throw item.error("the choice '" + text + "' is not " + kind.inWords());
        }
        return choice;
    }

    private static boolean same(JsonNode one, JsonNode other) {
        return (one.isNumber() && other.isNumber())
                ? one.decimalValue().compareTo(other.decimalValue()) == 0
                : one.equals(other);
    }
}
