package io.twolane.scheduler.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.statement.Query;

/** The results of several queries that were sent in one round trip, to be read in their order. */
public final class Results {
    /** Makes a value of all the results. */
    public interface Reader<T> {
        T read(Results results) throws SQLException;
    }

    private final PreparedStatement statement;

    private Results(PreparedStatement statement) {
        this.statement = statement;
    }

    /** The queries are separated by semicolons. */
    public static <T> T of(Query queries, Reader<T> reader) {
        return queries.execute((executed, context) -> {
            try (context) {
                return reader.read(new Results(executed.get()));
            }
        });
    }

    public <T> List<T> next(ResultRow.Reader<T> reader) throws SQLException {
        List<T> rows = new ArrayList<>();
        try (ResultSet result = statement.getResultSet()) {
            ResultRow row = new ResultRow(result);
            while (result.next()) {
                rows.add(reader.read(row));
            }
        }
        skip();
        return rows;
    }

    public void skip() throws SQLException {
        statement.getMoreResults();
    }
}
