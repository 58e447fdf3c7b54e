package io.twolane.serving.alert;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.serving.report.JsonRows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Set;

/**
 * A match with its id.
 *
 * @param open whether it is its key's latest, and still holds
 */
public record StoredMatch(long id, String feed, String alert, Match match, Instant raisedAt, boolean open) {
    /** The names that {@link #json} gives its own values. */
    public static final Set<String> OWN_NAMES = Set.of("id", "feed", "alert", "time", "key", "open", "raised_at");

    /** The columns that {@link #read} needs, from a row {@code m} of {@code alert_match}. */
    public static final String COLUMNS = """
            m.*, EXISTS (SELECT FROM serving.alert_key k
                         WHERE (k.feed, k.alert, k.key, k.open_id) = (m.feed, m.alert, m.key COLLATE "C", m.id)) AS open
            """;

    public static StoredMatch read(ResultSet row) throws SQLException {
        return new StoredMatch(
                row.getLong("id"),
                row.getString("feed"),
                row.getString("alert"),
                new Match(row.getString("key"), row.getTimestamp("time").toInstant(), row.getString("data")),
                row.getTimestamp("raised_at").toInstant(),
                row.getBoolean("open"));
    }

    /** As the API gives it and as a notice carries it. */
    public ObjectNode json() {
        return Json.MAPPER
                .createObjectNode()
                .put("id", id)
                .put("feed", feed)
                .put("alert", alert)
                .put("time", match.time().toString())
                .put("key", match.key().isEmpty() ? null : match.key())
                .put("open", open)
                .put("raised_at", raisedAt.toString())
                .setAll(JsonRows.parse(match.data()));
    }
}
