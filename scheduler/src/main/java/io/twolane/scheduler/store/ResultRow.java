package io.twolane.scheduler.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jspecify.annotations.Nullable;

/** A row of a result, with accessors whose types say whether a column can be null. */
public final class ResultRow {
    /** Makes a value of a row. */
    public interface Reader<T> {
        T read(ResultRow row) throws SQLException;
    }

    private final ResultSet result;

    ResultRow(ResultSet result) {
        this.result = result;
    }

    public static <T> RowMapper<T> mapper(Reader<T> reader) {
        return (result, context) -> reader.read(new ResultRow(result));
    }

    public String text(String column) throws SQLException {
        return Objects.requireNonNull(textOrNull(column), column);
    }

    public @Nullable String textOrNull(String column) throws SQLException {
        return result.getString(column);
    }

    public List<String> texts(String column) throws SQLException {
        return List.of((String[]) result.getArray(column).getArray());
    }

    public @Nullable List<String> textsOrNull(String column) throws SQLException {
        return result.getArray(column) == null ? null : texts(column);
    }

    public int integer(String column) throws SQLException {
        return result.getInt(column);
    }

    public long whole(String column) throws SQLException {
        return result.getLong(column);
    }

    public double number(String column) throws SQLException {
        return result.getDouble(column);
    }

    public boolean flag(String column) throws SQLException {
        return result.getBoolean(column);
    }

    public UUID uuid(String column) throws SQLException {
        return result.getObject(column, UUID.class);
    }

    public Instant instant(String column) throws SQLException {
        return Objects.requireNonNull(instantOrNull(column), column);
    }

    public @Nullable Instant instantOrNull(String column) throws SQLException {
        OffsetDateTime time = result.getObject(column, OffsetDateTime.class);
        return time == null ? null : time.toInstant();
    }

    public @Nullable LocalDate dateOrNull(String column) throws SQLException {
        return result.getObject(column, LocalDate.class);
    }

    public <E extends Enum<E>> E word(String column, Class<E> type) throws SQLException {
        return Enum.valueOf(type, text(column).toUpperCase(Locale.ROOT));
    }

    /** A JSON object; an empty one for null. */
    public ObjectNode json(String column) throws SQLException {
        String text = textOrNull(column);
        return text == null || text.equals("{}") ? Json.MAPPER.createObjectNode() : Json.read(text, ObjectNode.class);
    }
}
