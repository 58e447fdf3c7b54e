package io.twolane.scheduler.value;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** A DAG's {@code param_types}. They stand apart from {@code params}, where any object is a default. */
public final class ParamTypes {
    private final List<ParamType> types;
    private final ObjectNode defaults;
    private final Set<String> names;

    private ParamTypes(List<ParamType> types, ObjectNode defaults, Set<String> names) {
        this.types = types;
        this.defaults = defaults;
        this.names = names;
    }

    /** {@code defaults} is what the file's {@code params} hold. */
    public static ParamTypes parse(YamlNode root, ObjectNode defaults) {
        Map<String, YamlNode> declared = new LinkedHashMap<>(root.get("params").entries());
        List<ParamType> types = new ArrayList<>();
        root.get("param_types").entries().forEach((name, node) -> {
            ParamType type = ParamType.parse(node, !defaults.has(name));
            if (type.required() && (root.get("schedule").isPresent() || isService(root))) {
                throw node.error("'" + name + "' needs a default in 'params', since this DAG also runs by itself");
            }
            if (defaults.hasNonNull(name)) {
                type.fault(defaults.get(name)).ifPresent(fault -> {
                    throw root.get("params").get(name).error("the default of '" + name + "' " + fault);
                });
            }
            types.add(type);
            declared.putIfAbsent(name, node);
        });
        if (!types.isEmpty()) {
            ValueNames.checkDistinct("param_", declared);
        }
        return new ParamTypes(List.copyOf(types), defaults, new TreeSet<>(declared.keySet()));
    }

    /** In the file's order. */
    public List<ParamType> all() {
        return types;
    }

    /**
     * What is wrong with a run's conf, each as the start of a sentence. A key that is not declared is wrong too: it is
     * likely mistyped, and one that differs only in case would reach a task in place of the checked one.
     */
    public List<String> faults(ObjectNode conf) {
        if (types.isEmpty()) {
            return List.of();
        }
        List<String> faults = new ArrayList<>();
        conf.fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                faults.add("There is no param '" + name + "'; " + Suggestions.hint(name, names));
            }
        });
        for (ParamType type : types) {
            fault(type, conf.path(type.name()))
                    .ifPresent(fault -> faults.add("The param '" + type.name() + "' " + fault));
        }
        return faults;
    }

    /** Gives each value of a conf its param's type where that loses nothing, since tasks pass on only text. */
    public void convert(ObjectNode conf) {
        for (ParamType type : types) {
            JsonNode value = conf.path(type.name());
            if (value.isValueNode() && !value.isNull() && !type.kind().holds(value)) {
                JsonNode other = value.isTextual() ? parsed(value) : conf.textNode(value.asText());
                conf.set(type.name(), type.kind().holds(other) ? other : value);
            }
        }
    }

    private static JsonNode parsed(JsonNode text) {
        try {
            return Json.MAPPER
                    .reader()
                    .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(text.asText());
        } catch (JsonProcessingException e) {
            return text;
        }
    }

    private Optional<String> fault(ParamType type, JsonNode value) {
        if (value.isMissingNode()) {
            return type.required() ? Optional.of("is required") : Optional.empty();
        }
        return value.isNull() && defaults.path(type.name()).isNull() ? Optional.empty() : type.fault(value);
    }

    private static boolean isService(YamlNode root) {
        return root.get("service").optional(YamlNode::flag).orElse(false);
    }
}
