package io.twolane.scheduler.run;

import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SqlArray;
import java.sql.SQLException;
import java.util.Collection;
import org.jdbi.v3.core.statement.SqlStatement;

/** Names a task of one run, or one item of a mapped task. */
public record TaskKey(long run, String taskId, int mapIndex) {
    /** The index of every task that is not an item. */
    public static final int WHOLE = -1;

    public static TaskKey whole(long run, String taskId) {
        return new TaskKey(run, taskId, WHOLE);
    }

    public boolean isItem() {
        return mapIndex != WHOLE;
    }

    /** Binds the keys as the arrays {@code :runs}, {@code :indexes} and {@code :tasks}. */
    static <S extends SqlStatement<S>> S bind(S statement, Collection<TaskKey> keys) {
        return statement
                .bind("runs", SqlArray.longs(keys, TaskKey::run))
                .bind("indexes", SqlArray.integers(keys, TaskKey::mapIndex))
                .bind("tasks", SqlArray.texts(keys, TaskKey::taskId));
    }

    static TaskKey read(ResultRow row) throws SQLException {
        return new TaskKey(row.whole("run"), row.text("task_id"), row.integer("map_index"));
    }
}
