package io.twolane.scheduler.builtin;

import io.twolane.config.Home;
import io.twolane.config.Yaml;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.TaskContext;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * SQL that a task gives as {@code sql}, or in a {@code sql_file}.
 *
 * @param written where the task gives it
 */
public record SqlText(String text, YamlNode written) {
    /** Refuses a task that has both keys, or neither. A file is not read, since only a worker needs to have it. */
    public static void check(YamlNode task) {
        if (task.get("sql").texts().isEmpty() && task.get("sql_file").texts().isEmpty()) {
            throw task.get("sql").error("'sql' is required, or else 'sql_file'");
        }
        if (task.get("sql").isPresent() && task.get("sql_file").isPresent()) {
            throw task.get("sql_file").error("give either 'sql' or 'sql_file'");
        }
        task.get("sql_file").items().forEach(file -> file.as(Path::of));
    }

    /** As {@link #check}, for a task that takes no list. */
    public static void checkOne(YamlNode task) {
        check(task);
        task.get(task.get("sql").isPresent() ? "sql" : "sql_file").text();
    }

    /** Each item of the task's list. */
    public static List<SqlText> read(TaskContext context) {
        YamlNode task = context.task();
        return Stream.concat(
                        task.get("sql").items().stream().map(sql -> new SqlText(sql.text(), sql)),
                        task.get("sql_file").items().stream().map(file -> read(file, context.home())))
                .toList();
    }

    private static SqlText read(YamlNode file, Home home) {
        Path path = TaskFolders.base(home).resolve(file.text());
        String text = Yaml.read(path, path.toString());
        if (text.isBlank()) {
            throw file.error(path + " is empty");
        }
        return new SqlText(text, file);
    }
}
