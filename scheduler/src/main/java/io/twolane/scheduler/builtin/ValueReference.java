package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.task.TaskContext;
import java.util.function.UnaryOperator;

/** A value in a DAG file that is text, {@code {secret: name}} or {@code {connection: name}}. */
public final class ValueReference {
    private ValueReference() {}

    public static void check(YamlNode node) {
        if (!node.isMap()) {
            TextTemplate.checkKnown(node);
        } else if (node.allowing("secret", "connection").entries().size() == 1) {
            node.entries().values().forEach(Ids::read);
        } else {
            throw node.error("'" + node.key() + "' must be text, {secret: name} or {connection: name}");
        }
    }

    /** Text gets the run's values, each through {@code escape}. A secret or a connection is given as it is. */
    public static String resolve(YamlNode node, TaskContext context, UnaryOperator<String> escape) {
        if (!node.isMap()) {
            return TextTemplate.fillKnown(node, context, escape);
        }
        return node.has("secret")
                ? context.secret(node.get("secret").text())
                : context.connection(node.get("connection").text());
    }
}
