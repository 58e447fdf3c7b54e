package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.task.TaskContext;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;

/** What the tasks that talk to a PostgreSQL connection share. */
final class SqlCall {
    private static final int MAX_VALUE_LENGTH = 1_000;

    private SqlCall() {}

    static void check(YamlNode task) {
        Ids.read(task.get("connection"));
        SqlText.check(task);
        task.get("sql")
                .items()
                .forEach(sql -> NamedSql.parse(sql.text()).names().forEach(name -> TextTemplate.checkName(sql, name)));
    }

    static Connection connect(TaskContext context) throws SQLException {
        return context.task()
                .get("connection")
                .as(name -> PostgresUrl.parse(context.connection(name)))
                .connect();
    }

    /** Binds the run's values. The statement is cancelled if the attempt has to end, and closed with its connection. */
    static PreparedStatement prepare(Connection connection, SqlText sql, TaskContext context) throws SQLException {
        NamedSql named = NamedSql.parse(sql.text());
        PreparedStatement statement = connection.prepareStatement(named.sql());
        context.onStop(statement::cancel);
        List<String> names = named.names();
        for (int i = 0; i < names.size(); i++) {
            Object value = TextTemplate.value(sql.written(), names.get(i), context);
            statement.setObject(i + 1, value instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : value);
        }
        return statement;
    }

    /** Passes on the short columns of the current row. */
    static void passOn(ResultSet row, TaskContext context) throws SQLException {
        for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
            String value = row.getString(column);
            if (value != null && value.length() <= MAX_VALUE_LENGTH) {
                context.put(row.getMetaData().getColumnLabel(column), value);
            }
        }
    }
}
