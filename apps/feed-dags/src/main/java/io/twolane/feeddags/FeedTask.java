package io.twolane.feeddags;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.builtin.SqlText;
import io.twolane.scheduler.task.TaskDescription;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The task types that work on feeds and the lake. Only a worker has their code. */
public enum FeedTask {
    FEED_FETCH("feed"),
    FEED_FOLDER("feed"),
    FEED_LOAD("feed"),
    FEED_VIEWS("feed"),
    FEED_REPORTS("feed"),
    FEED_UPKEEP("feed"),
    FEED_VERIFY("feed"),
    FEED_STREAM("feed"),
    FEED_POLL("feed"),
    FEED_MQTT("feed"),
    FEED_SIMULATE("feed"),
    WAIT_FOR_OBJECT,
    EXPORT("table", "to"),
    BACKUP,
    SPARK_SUBMIT,
    SPARK_SQL;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
    private final Set<String> required;

    FeedTask(String... required) {
        this.required = Set.of(required);
    }

    public static List<TaskDescription> descriptions() {
        return Arrays.stream(values()).map(FeedTask::description).toList();
    }

    /** The word after {@code type:}. */
    public String type() {
        return name().toLowerCase(Locale.ROOT);
    }

    public TaskDescription description() {
        return switch (this) {
            case BACKUP -> TaskDescription.of(type(), BackupTarget.KEYS, BackupTarget::parse);
            case SPARK_SUBMIT -> TaskDescription.of(type(), SparkJob.KEYS, SparkJob::parse);
            case WAIT_FOR_OBJECT -> TaskDescription.of(type(), ObjectPath.KEYS, ObjectPath::check);
            case SPARK_SQL -> TaskDescription.of(type(), Set.of("sql", "sql_file", "to"), this::check);
            default -> TaskDescription.of(type(), required, this::check);
        };
    }

    private void check(YamlNode task) {
        required.forEach(key -> task.get(key).text());
        if (this == SPARK_SQL) {
            SqlText.checkOne(task);
        }
        if (task.has("to")) {
            ExportFile.parse(task.get("to"));
        }
    }
}
