package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.TaskContext;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** YAML that is sent as JSON, with the run's values in its strings. */
final class JsonTemplate {
    private JsonTemplate() {}

    /** A string that is only a placeholder takes its value's type. */
    static @Nullable Object fill(YamlNode node, TaskContext context) {
        if (node.isMap()) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            node.entries().forEach((key, value) -> object.put(key, fill(value, context)));
            return object;
        }
        if (node.isList()) {
            return node.items().stream().map(item -> fill(item, context)).toList();
        }
        if (!(node.plain() instanceof String)) {
            return node.plain();
        }
        Optional<String> name = TextTemplate.wholeName(node);
        return name.isPresent()
                ? TextTemplate.value(node, name.get(), context)
                : TextTemplate.fill(node, context, UnaryOperator.identity());
    }

    static void check(YamlNode node) {
        if (node.isMap()) {
            node.entries().values().forEach(JsonTemplate::check);
        } else if (node.isList()) {
            node.items().forEach(JsonTemplate::check);
        } else if (node.isPresent()) {
            TextTemplate.check(node, "");
        }
    }
}
