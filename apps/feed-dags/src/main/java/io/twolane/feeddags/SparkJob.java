package io.twolane.feeddags;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.builtin.TextTemplate;
import io.twolane.scheduler.builtin.ValueReference;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code spark_submit} task says.
 *
 * @param mainClass null if the jar's manifest is to name it
 * @param memory the driver's heap, as Java's {@code -Xmx} takes it
 */
public record SparkJob(
        YamlNode jar,
        List<YamlNode> jars,
        @Nullable String mainClass,
        List<YamlNode> args,
        Map<String, YamlNode> properties,
        String memory) {
    static final Set<String> KEYS = Set.of("jar", "jars", "class", "args", "properties", "memory");

    /** Properties that would put the driver where it cannot be ended, or that Spark would ignore in silence. */
    private static final Map<String, String> REFUSED = Map.of(
            "spark.submit.deployMode", "the driver always runs on the worker, so that it ends with its attempt",
            "spark.remote", "the driver always runs on the worker, so that it ends with its attempt",
            "spark.driver.memory", "use the task's key 'memory'",
            "spark.driver.extraClassPath", "use the task's key 'jars'",
            "spark.driver.extraJavaOptions", "the driver has started by the time that Spark reads it");

    public static SparkJob parse(YamlNode task) {
        List<YamlNode> jars = task.get("jars").items();
        jars.forEach(SparkJob::jar);
        List<YamlNode> args = task.get("args").items();
        args.forEach(argument -> TextTemplate.check(argument, ""));
        Map<String, YamlNode> properties = task.get("properties").entries();
        properties.forEach(SparkJob::checkProperty);
        return new SparkJob(
                jar(task.get("jar")),
                jars,
                task.get("class").optional(YamlNode::text).orElse(null),
                args,
                properties,
                task.get("memory").optional(SparkJob::memory).orElse("1g"));
    }

    private static YamlNode jar(YamlNode node) {
        if (node.text().contains("${")) {
            throw node.error("a jar's path takes no run values, since whoever triggers a run could choose what runs");
        }
        if (!node.text().matches("[^,]+\\.jar")) {
            throw node.error("'" + node.text() + "' must be the path of a .jar file, with no comma in it");
        }
        return node;
    }

    private static void checkProperty(String name, YamlNode value) {
        if (!name.matches("spark\\.[^=\\s]+")) {
            throw value.error("'" + name + "' is no property of Spark's; their names start with 'spark.'");
        }
        if (REFUSED.containsKey(name)) {
            throw value.error("'" + name + "' cannot be set: " + REFUSED.get(name));
        }
        ValueReference.check(value);
    }

    private static String memory(YamlNode node) {
        if (!node.text().matches("(?i)([5-9]\\d\\d|[1-9]\\d{3,6})m|[1-9]\\d{0,3}g")) {
            throw node.error("'memory' must be a size of at least 500m, such as 768m or 4g");
        }
        return node.text();
    }
}
