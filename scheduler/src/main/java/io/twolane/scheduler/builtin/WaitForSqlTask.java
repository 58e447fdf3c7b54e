package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Pattern;

/** Repeats a query until its first value is true, holding no slot and no connection in between. */
final class WaitForSqlTask implements TaskType {
    /** The states of a database that cannot be reached, is starting or stopping, or has no connection to spare. */
    private static final Pattern AWAY = Pattern.compile("080(01|03|06)|57P0[123]|53300");

    @Override
    public String name() {
        return "wait_for_sql";
    }

    @Override
    public Set<String> keys() {
        return WaitKeys.and(Set.of("connection", "sql", "sql_file"));
    }

    @Override
    public void check(YamlNode task) {
        SqlCall.check(task);
        SqlText.checkOne(task);
        WaitKeys.check(task);
    }

    @Override
    public Outcome run(TaskContext context) {
        SqlText sql = SqlText.read(context).get(0);
        context.log(sql.text().strip());
        try (Connection connection = SqlCall.connect(context)) {
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            try (PreparedStatement statement = SqlCall.prepare(connection, sql, context)) {
                statement.setMaxRows(1);
                return context.isStopped() ? Outcome.fail("stopped") : judge(statement, context);
            }
        } catch (SQLException e) {
            return AWAY.matcher(String.valueOf(e.getSQLState())).matches()
                    ? waiting("the database: " + e.getMessage(), context)
                    : Outcome.fail(String.valueOf(e.getMessage()));
        }
    }

    private static Outcome judge(PreparedStatement statement, TaskContext context) throws SQLException {
        try (ResultSet rows = statement.executeQuery()) {
            if (!rows.next()) {
                return waiting("the query to give a row", context);
            }
            Object first = rows.getObject(1);
            boolean met = first instanceof Number number
                    ? number.doubleValue() != 0
                    : first != null && !first.equals(false) && !first.equals("");
            if (!met) {
                return waiting("the query to give something other than " + ("".equals(first) ? "''" : first), context);
            }
            SqlCall.passOn(rows, context);
            return Outcome.success();
        }
    }

    private static Outcome waiting(String what, TaskContext context) {
        return Outcome.waitFor(PokeInterval.of(context.task(), PokeInterval.REMOTE), "waiting for " + what);
    }
}
