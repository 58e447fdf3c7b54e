package io.twolane.scheduler.task;

import io.twolane.config.YamlNode;
import java.util.Set;
import java.util.function.Consumer;

/** How a type of task is written in a DAG file. A server needs only this; a worker needs the {@link TaskType}. */
public interface TaskDescription {
    /** The word after {@code type:}. */
    String name();

    /** The keys that this type adds to those of every task. */
    Set<String> keys();

    /** Reads the task as a run would, so that a fault is an import error. Throws what {@link YamlNode} throws. */
    default void check(YamlNode task) {}

    /** Describes a type whose code is not on this class path. */
    static TaskDescription of(String name, Set<String> keys, Consumer<YamlNode> check) {
        return new TaskDescription() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Set<String> keys() {
                return keys;
            }

            @Override
            public void check(YamlNode task) {
                check.accept(task);
            }
        };
    }
}
