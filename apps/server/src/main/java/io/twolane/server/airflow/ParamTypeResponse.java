package io.twolane.server.airflow;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.scheduler.value.ParamType;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a param may be. Its default is in the DAG's {@code params}. */
record ParamTypeResponse(
        String name,
        String type,
        boolean required,
        @Nullable String description,
        @Nullable List<JsonNode> choices,
        @Nullable BigDecimal min,
        @Nullable BigDecimal max,
        @Nullable String pattern) {
    static ParamTypeResponse of(ParamType type) {
        return new ParamTypeResponse(
                type.name(),
                type.kind().word(),
                type.required(),
                type.description(),
                type.choices().isEmpty() ? null : type.choices(),
                type.min(),
                type.max(),
                type.pattern() == null ? null : type.pattern().pattern());
    }
}
