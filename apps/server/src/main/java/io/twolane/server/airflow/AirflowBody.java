package io.twolane.server.airflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.Suggestions;
import io.twolane.config.Times;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.state.LowerCaseEnum;
import io.twolane.scheduler.state.TaskState;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Route;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A request's JSON, read as Airflow reads it: null is the same as left out, and an unknown field is an error. */
final class AirflowBody {
    private final ObjectNode fields;

    AirflowBody(Request request, String... known) {
        this(request.body(), request.queries("update_mask"), known);
    }

    /** An object within a body. Unless the mask is empty, only the fields that it names are read. */
    AirflowBody(ObjectNode given, List<String> mask, String... known) {
        fields = given;
        fields.fieldNames().forEachRemaining(name -> {
            if (!List.of(known).contains(name)) {
                throw ApiException.invalid(
                        "unknown field '" + name + "'; " + Suggestions.hint(name, List.of(known)), "body", name);
            }
        });
        if (!List.of(known).containsAll(mask)) {
            throw new ApiException(400, "update_mask can name only " + String.join(", ", known));
        }
        if (!mask.isEmpty()) {
            fields.retain(mask);
        }
    }

    /** Declares the parameter that the constructor reads. */
    static Route.Builder masked(Route.Builder route) {
        return route.query("update_mask", Parameter.Type.LIST, "The only fields of the body to apply.");
    }

    static ApiException missing(String name) {
        return ApiException.invalid("'" + name + "' is required", "body", name);
    }

    Optional<String> text(String name) {
        return typed(name, JsonNode::isTextual, "text").map(JsonNode::textValue);
    }

    Optional<JsonNode> any(String name) {
        return typed(name, value -> true, "any value");
    }

    /** A list that is required. */
    List<JsonNode> items(String name) {
        return typed(name, JsonNode::isArray, "a list")
                .orElseThrow(() -> missing(name))
                .valueStream()
                .toList();
    }

    Optional<Boolean> flag(String name) {
        return typed(name, JsonNode::isBoolean, "true or false").map(JsonNode::booleanValue);
    }

    /** A flag that is off unless given. */
    boolean isSet(String name) {
        return flag(name).orElse(false);
    }

    Optional<Integer> integer(String name) {
        return typed(name, JsonNode::isInt, "a whole number").map(JsonNode::intValue);
    }

    /** A field as the values of a query parameter. A null in a list is the state {@code none}. */
    List<String> asParameter(Parameter field) {
        if (field.type() != Parameter.Type.LIST) {
            return typed(field.name(), JsonNode::isValueNode, "a single value").map(JsonNode::asText).stream()
                    .toList();
        }
        Predicate<JsonNode> texts =
                list -> list.isArray() && list.valueStream().allMatch(item -> item.isTextual() || item.isNull());
        return typed(field.name(), texts, "a list of texts").stream()
                .flatMap(JsonNode::valueStream)
                .map(item -> item.asText(TaskState.NONE.word()))
                .toList();
    }

    /** An empty object unless given. */
    ObjectNode object(String name) {
        return typed(name, JsonNode::isObject, "an object")
                .map(ObjectNode.class::cast)
                .orElseGet(fields::objectNode);
    }

    <E extends LowerCaseEnum> Optional<E> choice(String name, List<E> allowed) {
        List<String> words = allowed.stream().map(LowerCaseEnum::word).toList();
        return typed(name, value -> words.contains(value.asText()), "one of " + String.join(", ", words))
                .map(value -> allowed.get(words.indexOf(value.asText())));
    }

    /** Each entry is an id, or an id paired with a map index. */
    Optional<List<TaskChoice.Item>> taskIds(String name) {
        String expected = "a list of task ids, each alone or paired with a map index";
        return typed(name, JsonNode::isArray, expected).map(entries -> {
            List<TaskChoice.Item> named = new ArrayList<>();
            for (JsonNode entry : entries) {
                JsonNode id = entry.isArray() ? entry.path(0) : entry;
                if (!id.isTextual()
                        || entry.size() > 2
                        || (entry.hasNonNull(1) && !entry.path(1).isInt())) {
                    throw expected(name, expected);
                }
                named.add(new TaskChoice.Item(id.textValue(), entry.path(1).asInt(TaskInstanceRoutes.NOT_MAPPED)));
            }
            return named;
        });
    }

    /** In UTC unless it has an offset. */
    Optional<Instant> time(String name) {
        String expected = "a time such as 2026-01-05T08:15:00Z";
        return typed(name, value -> value.asText().matches("[1-9]\\d{3}-.*"), expected)
                .map(value -> {
                    try {
                        return Times.parse(value.asText(), ZoneOffset.UTC).truncatedTo(ChronoUnit.MICROS);
                    } catch (DateTimeException e) {
                        throw expected(name, expected);
                    }
                });
    }

    /** Refuses a field of Airflow's that Twolane cannot honour, unless it has its harmless default. */
    void refuseUnless(String name, Predicate<JsonNode> harmless) {
        if (fields.hasNonNull(name) && !harmless.test(fields.path(name))) {
            throw new ApiException(400, "Twolane does not support this value of '" + name + "'");
        }
    }

    private Optional<JsonNode> typed(String name, Predicate<JsonNode> test, String what) {
        if (!fields.hasNonNull(name)) {
            return Optional.empty();
        }
        if (!test.test(fields.path(name))) {
            throw expected(name, what);
        }
        return Optional.of(fields.path(name));
    }

    private static ApiException expected(String name, String what) {
        return ApiException.invalid("'" + name + "' must be " + what, "body", name);
    }
}
