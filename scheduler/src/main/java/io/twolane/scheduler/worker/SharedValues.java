package io.twolane.scheduler.worker;

import io.twolane.scheduler.control.Variables;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.value.VariableUse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The shared variables of one attempt. They are read at first use and then kept, so all its parts see the same. */
final class SharedValues {
    private final List<VariableUse> uses;
    private final Variables variables;
    private final AttemptLog log;
    private @Nullable Map<String, String> values;

    SharedValues(List<VariableUse> uses, Variables variables, AttemptLog log) {
        this.uses = uses;
        this.variables = variables;
        this.log = log;
    }

    /** By their names among the run's values. */
    synchronized Map<String, String> values() {
        if (values == null) {
            values = uses.isEmpty() ? Map.of() : read();
        }
        return values;
    }

    private Map<String, String> read() {
        Map<String, String> set =
                variables.values(uses.stream().map(VariableUse::key).toList());
        Map<String, String> named = new LinkedHashMap<>();
        for (VariableUse use : uses) {
            String value = use.value(set);
            log.hide(SensitiveKeys.values(use.key(), value));
            named.put(use.name(), value);
        }
        return named;
    }
}
