package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.TaskContext;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A path that is waited for, on a disk or in a bucket. Its last part may be a glob. */
public final class PathTemplate {
    private static final Pattern UNSAFE = Pattern.compile("(?s)\\.{0,2}|.*[/\\\\*?\\[\\]{}\\x00].*");

    private PathTemplate() {}

    /** Refuses a path at which nothing will ever be found. Returns it with a stand-in for each value. */
    public static String check(YamlNode path) {
        String sample = TextTemplate.check(path, "x");
        if (sample.isBlank()) {
            throw path.error("'path' is empty");
        }
        if (sample.matches("(?s).*[*?].*/[^/].*")) {
            throw path.error("only the last part of 'path' may hold a wildcard");
        }
        path.as(text -> FileSystems.getDefault()
                .getPathMatcher("glob:" + Path.of(sample).getFileName()));
        return sample;
    }

    /** Whoever triggers a run cannot lead it to another folder. What the DAG's own date patterns make may hold a slash. */
    public static String fill(YamlNode path, TaskContext context) {
        return TextTemplate.fill(path, context, (name, value) -> {
            if (UNSAFE.matcher(TextTemplate.isOwnDate(name) ? value.replace('/', '-') : value)
                    .matches()) {
                throw path.error("the value '" + value + "' cannot be part of a file's name");
            }
            return value;
        });
    }
}
