package io.twolane.server.airflow;

import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.VariableView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A variable, as Airflow writes it. None is encrypted, and there are no teams. */
record VariableResponse(
        String key,
        String value,
        @Nullable String description,
        boolean isEncrypted,
        @Nullable String teamName) {
    record Collection(List<VariableResponse> variables, long totalEntries) {}

    static VariableResponse of(VariableView variable) {
        return new VariableResponse(variable.key(), variable.value(), variable.description(), false, null);
    }

    static Collection of(Page<VariableView> page) {
        return new Collection(page.items().stream().map(VariableResponse::of).toList(), page.total());
    }
}
