package io.twolane.server.airflow;

import io.twolane.database.Json;
import org.jspecify.annotations.Nullable;

/**
 * A variable as a request gives it. What is left out is null.
 *
 * @param value the text itself, or any other JSON written out
 */
record VariableBody(
        @Nullable String key,
        @Nullable String value,
        @Nullable String description) {
    static String[] fields() {
        return new String[] {"key", "value", "description", "team_name"};
    }

    static VariableBody of(AirflowBody body) {
        body.refuseUnless("team_name", team -> false);
        return new VariableBody(
                body.text("key").orElse(null),
                body.any("value")
                        .map(value -> value.isTextual() ? value.textValue() : Json.write(value))
                        .orElse(null),
                body.text("description").orElse(null));
    }

    String requireKey() {
        if (key == null) {
            throw AirflowBody.missing("key");
        }
        return key;
    }

    String requireValue() {
        if (value == null) {
            throw AirflowBody.missing("value");
        }
        return value;
    }
}
