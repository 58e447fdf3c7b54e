package io.twolane.scheduler.worker;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import io.twolane.scheduler.run.Claim;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.value.ValueNames;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names a run's values. Every name that a caller chooses gets a prefix, so none can pose as another. */
final class RunVariables {
    private RunVariables() {}

    static Map<String, @Nullable Object> of(Claim claim, JsonNode params, Map<String, String> shared) {
        Attempt attempt = claim.attempt();
        Map<String, @Nullable Object> variables = new LinkedHashMap<>();
        variables.put("dag_id", attempt.dagId());
        variables.put("run_id", attempt.runId());
        variables.put("task_id", attempt.taskId());
        variables.put("try_number", (long) attempt.tryNumber());
        variables.put("ds", claim.day());
        variables.put("logical_date", attempt.logicalDate());
        variables.put("data_interval_start", attempt.dataIntervalStart());
        variables.put("data_interval_end", attempt.dataIntervalEnd());
        put(variables, "param_", params);
        claim.dag().dates().addTo(variables, claim.dag().zone());
        variables.putAll(shared);
        if (claim.item() != null) {
            JsonNode item = Json.read(claim.item(), JsonNode.class);
            variables.put("map_index", (long) claim.key().mapIndex());
            variables.put("item", plain(item));
            put(variables, "item_", item);
        }
        Map<String, @Nullable Object> passed = passed(claim);
        passed.values().removeIf(Objects::isNull);
        variables.putAll(passed);
        return Collections.unmodifiableMap(variables);
    }

    /** A value that is too long for an item, although its task names it and might take it for empty or unset. */
    static Optional<String> namedButWithheld(Claim claim) {
        if (claim.item() == null) {
            return Optional.empty();
        }
        return passed(claim).entrySet().stream()
                .filter(value -> value.getValue() == null && names(claim.task().definition(), value.getKey()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private static boolean names(YamlNode task, String value) {
        Pattern name = Pattern.compile("\\b(TWOLANE_)?" + value + "\\b", Pattern.CASE_INSENSITIVE);
        return task.entries().entrySet().stream()
                .filter(key -> !key.getKey().equals("for_each"))
                .anyMatch(key ->
                        name.matcher(String.valueOf(key.getValue().plain())).find());
    }

    /** Those that are too long for an item are null. */
    private static Map<String, @Nullable Object> passed(Claim claim) {
        Map<String, @Nullable Object> passed = new LinkedHashMap<>();
        if (!claim.outputs().isEmpty()) {
            // Only tasks before this one: whether any other has finished is a matter of chance.
            for (String task :
                    claim.dag().graph().upstreamOf(List.of(claim.key().taskId()))) {
                put(passed, "value_" + task + "_", claim.outputs().path(task));
            }
        }
        return passed;
    }

    private static void put(Map<String, @Nullable Object> variables, String prefix, JsonNode values) {
        for (Map.Entry<String, JsonNode> entry : values.properties()) {
            variables.put(ValueNames.of(prefix, entry.getKey()), plain(entry.getValue()));
        }
    }

    private static @Nullable Object plain(JsonNode value) {
        if (value.isNull()) {
            return null;
        }
        if (value.isBoolean()) {
            return value.booleanValue();
        }
        if (value.isIntegralNumber() && value.canConvertToLong()) {
            return value.longValue();
        }
        if (value.isNumber()) {
            return value.decimalValue();
        }
        return value.isTextual() ? value.textValue() : Json.write(value);
    }
}
