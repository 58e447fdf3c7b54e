package io.twolane.serving.alert;

import io.twolane.feed.Alert;
import io.twolane.feed.Feed;
import io.twolane.serving.incident.Incidents;
import io.twolane.serving.incident.Mutes;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.Update;
import org.jspecify.annotations.Nullable;

/** Reads a feed's matches, and drops the old ones with their incidents. */
public final class Alerts {
    /** Each alert's newest matches come from its own range of the index. */
    private static final String PAGE = "SELECT " + StoredMatch.COLUMNS + """
            FROM unnest(:alerts) AS wanted (name), LATERAL (
                SELECT * FROM serving.alert_match WHERE feed = :feed AND alert = wanted.name <conditions>
                ORDER BY time DESC, id DESC LIMIT :limit + :offset) m
            ORDER BY time DESC, id DESC LIMIT :limit OFFSET :offset""";

    private static final String OPEN_IDS =
            "(SELECT open_id FROM serving.alert_key WHERE feed = :feed AND open_id IS NOT NULL)";

    private static final String SUMMARY = """
            SELECT t.*, waiting.*,
                   (SELECT count(*) FROM serving.incident
                    WHERE feed = :feed AND alert = :alert AND closed_at IS NULL) AS open_incidents,
                   (SELECT count(open_id) FROM serving.alert_key WHERE feed = :feed AND alert = :alert) AS open,
                   (SELECT judged_until FROM serving.unusual_watch WHERE feed = :feed AND alert = :alert)
            FROM (SELECT count(*) AS undelivered, max(error) AS error
                  FROM (SELECT feed, alert, error FROM serving.alert_notice JOIN serving.alert_match ON id = match
                        UNION ALL SELECT feed, alert, error
                        FROM serving.incident_notice JOIN serving.incident i ON i.id = incident) AS notices
                  WHERE feed = :feed AND alert = :alert) AS waiting
            LEFT JOIN serving.alert_total t ON t.feed = :feed AND t.alert = :alert""";

    /** An alert that is no longer declared has the default limit. */
    private static final String OLDEST_KEPT =
            "now() - coalesce((:keep)[array_position(:alerts, alert)], :usual) * interval '1 second'";

    private static final String EXPIRE =
            "DELETE FROM serving.alert_match WHERE feed = :feed AND raised_at < " + OLDEST_KEPT;

    /** A key that may still fall silent stays. */
    private static final String FORGET_KEYS = "DELETE FROM serving.alert_key WHERE feed = :feed"
            + " AND (watched IS NULL OR open_id IS NOT NULL OR alert <> ALL(:alerts)) AND seen_at < " + OLDEST_KEPT;

    private static final String EXPIRE_INCIDENTS =
            "DELETE FROM serving.incident WHERE feed = :feed AND changed_at < " + OLDEST_KEPT
                    // One that is open stays, unless it is a silence whose key has been forgotten.
                    + " AND (closed_at IS NOT NULL OR kind = 'silence')";

    private static final String FORGET_EPISODES = "DELETE FROM serving.alert_episode e WHERE feed = :feed"
            + " AND NOT EXISTS (SELECT FROM serving.incident WHERE id = e.incident) AND changed_at < " + OLDEST_KEPT;

    /** The windows of an incident go with it. */
    private static final String FORGET_WINDOWS =
            "DELETE FROM serving.unusual_window WHERE feed = :feed AND incident IS NULL AND end_at < " + OLDEST_KEPT;

    private static final String LOCK_FEED = "SELECT FROM serving.feed WHERE name = ? FOR NO KEY UPDATE";

    /** Which matches to list. {@code from} is inclusive and {@code to} exclusive. */
    public record Selection(
            List<String> alerts,
            Optional<String> key,
            Optional<Boolean> open,
            Optional<Instant> from,
            Optional<Instant> to) {}

    /**
     * One declared alert, in figures.
     *
     * @param matches all that there ever were
     * @param skipped those of them that were counted but not stored
     * @param open the keys whose latest message matched, or that are silent
     * @param undelivered the notices that wait
     * @param judgedUntil the end of the latest window that an alert on unusual ones could judge
     */
    public record Summary(
            String alert,
            String description,
            String kind,
            List<String> key,
            long matches,
            long skipped,
            long open,
            long openIncidents,
            @Nullable Instant latest,
            long undelivered,
            @Nullable String deliveryError,
            @Nullable Instant judgedUntil) {}

    private final Jdbi jdbi;

    public Alerts(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    public Incidents incidents() {
        return new Incidents(jdbi);
    }

    public Mutes mutes() {
        return new Mutes(jdbi);
    }

    /** The newest first. */
    public List<StoredMatch> page(String feed, Selection selection, int limit, long offset) {
        String conditions = selection.key().map(key -> " AND key = :key").orElse("")
                + selection.from().map(from -> " AND time >= :from").orElse("")
                + selection.to().map(to -> " AND time < :to").orElse("")
                + selection
                        .open()
                        .map(open -> (open ? " AND id IN " : " AND id NOT IN ") + OPEN_IDS)
                        .orElse("");
        return jdbi.withHandle(handle -> handle.createQuery(PAGE)
                .define("conditions", conditions)
                .bind("feed", feed)
                .bindArray("alerts", String.class, selection.alerts())
                .bind("key", selection.key().orElse(null))
                .bind("from", selection.from().orElse(null))
                .bind("to", selection.to().orElse(null))
                .bind("limit", limit)
                .bind("offset", offset)
                .map((row, context) -> StoredMatch.read(row))
                .list());
    }

    public Summary summary(String feed, Alert alert) {
        return jdbi.withHandle(handle -> handle.createQuery(SUMMARY)
                .bind("feed", feed)
                .bind("alert", alert.name())
                .map((row, context) -> new Summary(
                        alert.name(),
                        alert.description(),
                        alert.kind().toString(),
                        alert.key(),
                        row.getLong("matches"),
                        row.getLong("skipped"),
                        row.getLong("open"),
                        row.getLong("open_incidents"),
                        time(row, "latest"),
                        row.getLong("undelivered"),
                        row.getString("error"),
                        time(row, "judged_until")))
                .one());
    }

    /** Drops the matches that are older than their alert keeps them, and gives how many. */
    public int expire(Feed feed) {
        jdbi.useTransaction(handle -> {
            handle.execute(LOCK_FEED, feed.name());
            for (String sweep : List.of(FORGET_KEYS, EXPIRE_INCIDENTS, FORGET_EPISODES, FORGET_WINDOWS)) {
                withLimits(handle.createUpdate(sweep), feed).execute();
            }
        });
        return jdbi.withHandle(
                handle -> withLimits(handle.createUpdate(EXPIRE), feed).execute());
    }

    private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        Timestamp time = row.getTimestamp(column);
        return time == null ? null : time.toInstant();
    }

    private static Update withLimits(Update update, Feed feed) {
        return update.bind("feed", feed.name())
                .bindArray(
                        "alerts",
                        String.class,
                        feed.alerts().stream().map(Alert::name).toList())
                .bindArray(
                        "keep",
                        Long.class,
                        feed.alerts().stream()
                                .map(alert -> alert.keep().toSeconds())
                                .toList())
                .bind("usual", Alert.DEFAULT_KEEP.toSeconds());
    }
}
