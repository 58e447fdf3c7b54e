package io.twolane.scheduler.store;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collection;
import java.util.function.Function;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PGobject;

/**
 * One column of some rows, as an array to bind. It is for the statements that run for every task, in which Jdbi's own
 * way to bind an array, by reflection, took a third of a worker's time.
 */
public final class SqlArray implements Argument {
    private final String type;
    private final String literal;

    private <T> SqlArray(String type, Collection<T> rows, Function<T, @Nullable Object> column) {
        StringBuilder text = new StringBuilder("{");
        for (T row : rows) {
            Object value = column.apply(row);
            text.append(text.length() == 1 ? "" : ",");
            if (value == null) {
                text.append("NULL");
            } else {
                text.append('"')
                        .append(value.toString().replace("\\", "\\\\").replace("\"", "\\\""))
                        .append('"');
            }
        }
        this.type = type;
        this.literal = text.append('}').toString();
    }

    public static <T> SqlArray texts(Collection<T> rows, Function<T, @Nullable String> column) {
        return new SqlArray("_text", rows, column::apply);
    }

    public static <T> SqlArray integers(Collection<T> rows, Function<T, @Nullable Integer> column) {
        return new SqlArray("_int4", rows, column::apply);
    }

    public static <T> SqlArray longs(Collection<T> rows, Function<T, @Nullable Long> column) {
        return new SqlArray("_int8", rows, column::apply);
    }

    public static <T> SqlArray flags(Collection<T> rows, Function<T, Boolean> column) {
        return new SqlArray("_bool", rows, column::apply);
    }

    @Override
    public void apply(int position, PreparedStatement statement, StatementContext context) throws SQLException {
        PGobject array = new PGobject();
        array.setType(type);
        array.setValue(literal);
        statement.setObject(position, array);
    }
}
