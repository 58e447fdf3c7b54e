package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/** Runs statements on a PostgreSQL connection in one transaction, with the run's values as bound parameters. */
final class SqlTask implements TaskType {
    private static final int ROWS_A_FETCH = 1_000;

    @Override
    public String name() {
        return "sql";
    }

    @Override
    public Set<String> keys() {
        return Set.of("connection", "sql", "sql_file", "autocommit");
    }

    @Override
    public void check(YamlNode task) {
        SqlCall.check(task);
        autocommit(task);
    }

    @Override
    public Outcome run(TaskContext context) {
        YamlNode task = context.task();
        List<SqlText> statements = SqlText.read(context);
        try (Connection connection = SqlCall.connect(context)) {
            connection.setAutoCommit(autocommit(task));
            for (SqlText sql : statements) {
                execute(connection, sql, context);
            }
            if (context.isStopped()) {
                return Outcome.fail("stopped before its commit");
            }
            if (!autocommit(task)) {
                connection.commit();
            }
            return Outcome.success();
        } catch (SQLException e) {
            return Outcome.fail(String.valueOf(e.getMessage()));
        }
    }

    private static void execute(Connection connection, SqlText sql, TaskContext context) throws SQLException {
        try (PreparedStatement statement = SqlCall.prepare(connection, sql, context)) {
            statement.setFetchSize(ROWS_A_FETCH);
            if (context.isStopped()) {
                return;
            }
            context.log(sql.text().strip());
            for (boolean rows = statement.execute();
                    rows || statement.getUpdateCount() >= 0;
                    rows = statement.getMoreResults()) {
                context.log(
                        rows
                                ? "Rows returned: " + read(statement, context)
                                : "Rows changed: " + statement.getUpdateCount());
            }
        }
    }

    /** Passes on the short columns of the first row. The rest are fetched too, or their side effects would not happen. */
    private static long read(PreparedStatement statement, TaskContext context) throws SQLException {
        long count = 0;
        try (ResultSet rows = statement.getResultSet()) {
            for (; rows.next(); count++) {
                if (count == 0) {
                    SqlCall.passOn(rows, context);
                }
            }
        }
        return count;
    }

    private static boolean autocommit(YamlNode task) {
        return task.get("autocommit").optional(YamlNode::flag).orElse(false);
    }
}
