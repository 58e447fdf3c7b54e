package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.scheduler.control.Variables;
import io.twolane.scheduler.state.LowerCaseEnum;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Airflow's bulk change of variables. The whole body is checked first, so a faulty one changes nothing. */
final class VariableBulk {
    /** It has an entry for each kind of action that the request had. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Response(
            @Nullable Result create,
            @Nullable Result update,
            @Nullable Result delete) {}

    record Result(List<String> success, List<Failure> errors) {}

    record Failure(String error, int statusCode) {}

    private enum Kind implements LowerCaseEnum {
        CREATE,
        UPDATE,
        DELETE
    }

    /** What to do with a variable that exists and is to be made, or that is to be changed and does not. */
    private enum OnClash implements LowerCaseEnum {
        FAIL,
        SKIP,
        OVERWRITE
    }

    private record Action(Kind kind, OnClash onClash, List<VariableBody> entities) {}

    private final Variables variables;

    VariableBulk(Variables variables) {
        this.variables = variables;
    }

    Response apply(Request request) {
        List<Action> actions = new AirflowBody(request, "actions")
                .items("actions").stream().map(VariableBulk::read).toList();
        Map<Kind, Result> results = new EnumMap<>(Kind.class);
        for (Action action : actions) {
            apply(
                    action,
                    results.computeIfAbsent(action.kind, kind -> new Result(new ArrayList<>(), new ArrayList<>())));
        }
        results.forEach((kind, result) -> request.audit(kind.word(), result.success));
        return new Response(results.get(Kind.CREATE), results.get(Kind.UPDATE), results.get(Kind.DELETE));
    }

    private void apply(Action action, Result result) {
        boolean creates = action.kind == Kind.CREATE;
        List<String> keys =
                action.entities.stream().map(VariableBody::requireKey).toList();
        Map<String, String> existing = variables.values(keys);
        List<String> clashes = keys.stream()
                .filter(key -> existing.containsKey(key) == creates)
                .toList();
        if (action.onClash == OnClash.FAIL && !clashes.isEmpty()) {
            String which = (creates ? "These variables exist already: " : "These variables do not exist: ")
                    + String.join(", ", clashes);
            result.errors.add(new Failure(which, creates ? 409 : 404));
            return;
        }
        for (VariableBody entity : action.entities) {
            String key = entity.requireKey();
            boolean exists = variables.find(key).isPresent();
            if (exists == creates && action.onClash != OnClash.OVERWRITE) {
                continue;
            }
            if (action.kind == Kind.DELETE) {
                variables.delete(key);
            } else if (exists) {
                variables.update(key, entity.value(), entity.description());
            } else {
                variables.create(key, entity.requireValue(), entity.description());
            }
            result.success.add(key);
        }
    }

    private static Action read(JsonNode given) {
        AirflowBody action = new AirflowBody(
                object(given),
                List.of(),
                "action",
                "entities",
                "action_on_existence",
                "action_on_non_existence",
                "update_mask");
        Kind kind = action.choice("action", List.of(Kind.values())).orElseThrow(() -> AirflowBody.missing("action"));
        OnClash onClash = (kind == Kind.CREATE
                        ? action.choice("action_on_existence", List.of(OnClash.values()))
                        : action.choice("action_on_non_existence", List.of(OnClash.FAIL, OnClash.SKIP)))
                .orElse(OnClash.FAIL);
        List<String> mask = new ArrayList<>();
        if (action.any("update_mask").isPresent()) {
            action.items("update_mask").forEach(field -> mask.add(field.asText()));
        }
        if (!mask.isEmpty()) {
            mask.add("key");
        }
        return new Action(
                kind,
                onClash,
                action.items("entities").stream()
                        .map(entity -> entity(entity, kind, mask))
                        .toList());
    }

    private static VariableBody entity(JsonNode given, Kind kind, List<String> mask) {
        VariableBody entity = (kind == Kind.DELETE && given.isTextual())
                ? new VariableBody(given.textValue(), null, null)
                : VariableBody.of(new AirflowBody(object(given), mask, VariableBody.fields()));
        Variables.check(entity.requireKey(), kind == Kind.CREATE ? entity.requireValue() : entity.value());
        return entity;
    }

    private static ObjectNode object(JsonNode given) {
        if (given instanceof ObjectNode object) {
            return object;
        }
        throw ApiException.invalid("each action and each entity must be an object", "body", "actions");
    }
}
