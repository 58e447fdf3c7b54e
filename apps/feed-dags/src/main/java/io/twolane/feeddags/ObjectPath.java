package io.twolane.feeddags;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.builtin.PathTemplate;
import io.twolane.scheduler.builtin.WaitKeys;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.task.TaskContext;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a {@code wait_for_object} task waits for.
 *
 * @param folder empty, or ending in a slash
 * @param name a name or a glob
 */
public record ObjectPath(String bucket, String folder, String name) {
    static final Set<String> KEYS = WaitKeys.and(Set.of("path", "connection"));

    private static final Pattern FORM =
            Pattern.compile("(?s)s3a?://([a-z0-9][a-z0-9.-]{1,61}[a-z0-9])/((?:[^/]+/)*+)([^/]+)");

    static void check(YamlNode task) {
        YamlNode path = task.get("path");
        if (path.text().matches("[^/]*//[^/]*\\$\\{.*")) {
            throw path.error("a run's values may fill in an object's key, but not its bucket");
        }
        parse(PathTemplate.check(path), path);
        task.get("connection").optional(Ids::read);
        WaitKeys.check(task);
    }

    public static ObjectPath of(TaskContext context) {
        YamlNode path = context.task().get("path");
        return parse(PathTemplate.fill(path, context), path);
    }

    @Override
    public String toString() {
        return "s3://" + bucket + "/" + folder + name;
    }

    private static ObjectPath parse(String text, YamlNode written) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || text.matches("(?s).*/\\.\\.?(/.*)?")) {
            throw written.error("'path' must be an object in a bucket, such as s3://incoming/counts/${ds}*.csv");
        }
        return new ObjectPath(parts.group(1), parts.group(2), parts.group(3));
    }
}
