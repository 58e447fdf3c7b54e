package io.twolane.serving.incident;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.twolane.serving.report.JsonRows;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** Reads a feed's open incidents, each with the values of its latest match. */
public final class OpenIncidents {
    /** The page is cut before the join, so that a power cut at every sensor costs no more than a single jam. */
    private static final String FIRST = """
            SELECT i.*, latest.data FROM (
                SELECT *, count(*) OVER () AS total FROM serving.shown_incident
                WHERE feed = :feed AND alert = ANY(:alerts) AND closed_at IS NULL
                ORDER BY acknowledged_at IS NOT NULL, opened_at DESC, id DESC LIMIT :limit) i
            LEFT JOIN LATERAL (
                SELECT data FROM serving.alert_match m
                WHERE m.feed = i.feed AND m.alert = i.alert AND m.time = i.last_match_at
                  AND m.key COLLATE "C" = coalesce(i.key, '')
                ORDER BY m.id DESC LIMIT 1) latest ON true
            ORDER BY acknowledged_at IS NOT NULL, opened_at DESC, id DESC""";

    /**
     * One open incident.
     *
     * @param match a missing node if that match is not stored
     * @param total how many are open, with those beyond the limit
     */
    public record Entry(Incident incident, JsonNode match, long total) {}

    private final Jdbi jdbi;

    public OpenIncidents(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** Those that nobody has acknowledged come first, and among them the latest to open. */
    public List<Entry> first(String feed, List<String> alerts, int limit) {
        return jdbi.withHandle(handle -> handle.createQuery(FIRST)
                .bind("feed", feed)
                .bindArray("alerts", String.class, alerts)
                .bind("limit", limit)
                .map((row, context) -> {
                    String data = row.getString("data");
                    return new Entry(
                            Incident.read(row),
                            data == null ? MissingNode.getInstance() : JsonRows.parse(data),
                            row.getLong("total"));
                })
                .list());
    }
}
