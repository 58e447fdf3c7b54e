package io.twolane.serving.site;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.feed.site.Site;
import io.twolane.feed.site.SiteSource;
import io.twolane.feed.site.SiteTable;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Keeps the site tables, with the files that they were read from. */
public final class SiteStore {
    private static final String LOCK = "SELECT pg_advisory_xact_lock(hashtext('twolane sites'), hashtext(?))";
    private static final String FILE = "SELECT name, content, home_digest FROM serving.site_file WHERE feed = ?";
    private static final String ORIGIN = "SELECT name, loaded_at FROM serving.site_file WHERE feed = ?";

    private static final String NAMES = """
            SELECT key, cells ->> 'name' FROM serving.site
            WHERE feed = :feed AND key = ANY(:keys) AND valid_from <= :time AND valid_to > :time
              AND cells ->> 'name' IS NOT NULL""";

    /** One statement, so that the columns and the rows are of one file. The columns come first. */
    private static final String TABLE = """
            SELECT 0 AS part, NULL AS key, NULL AS valid_from, NULL AS every_seconds, columns AS cells
            FROM serving.site_file WHERE feed = :feed
            UNION ALL SELECT 1, key, valid_from, every_seconds, cells FROM serving.site WHERE feed = :feed
            ORDER BY part, key, valid_from""";

    private static final String SAVE_FILE = """
            INSERT INTO serving.site_file AS f (feed, name, content, home_digest, columns)
            VALUES (:feed, :name, :content, CAST(:digest AS uuid), CAST(:columns AS jsonb))
            ON CONFLICT (feed) DO UPDATE SET name = excluded.name, content = excluded.content,
                home_digest = excluded.home_digest, columns = excluded.columns,
                loaded_at = CASE WHEN f.content = excluded.content THEN f.loaded_at ELSE now() END""";
    private static final String FORGET_ROWS = "DELETE FROM serving.site WHERE feed = ?";
    private static final String SAVE_ROWS = """
            INSERT INTO serving.site (feed, key, valid_from, valid_to, every_seconds, cells)
            SELECT :feed, key, coalesce(CAST(cells ->> 'valid_from' AS timestamptz), '-infinity'),
                   coalesce(CAST(cells ->> 'valid_to' AS timestamptz), 'infinity'), nullif(every, 0), cells
            FROM jsonb_to_recordset(CAST(:rows AS jsonb)) AS given (key text, every int, cells jsonb)""";

    /** Where the table in force came from. */
    public record Origin(String name, Instant loadedAt) {}

    /** Reads a file by the feed's present rules, or throws why it cannot. */
    @FunctionalInterface
    public interface Reader {
        SiteTable read(String name, byte[] content);
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record StoredFile(
            String name, byte[] content, @Nullable UUID homeDigest) {}

    private record StoredRow(String key, long every, Map<String, Object> cells) {}

    private final Jdbi jdbi;

    public SiteStore(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /** The table in force. Until a file has been read it has the standard columns and no rows. */
    public static SiteTable table(Handle handle, Feed feed) {
        List<SiteTable.Column> columns = new ArrayList<>();
        List<Site> sites = new ArrayList<>();
        handle.createQuery(TABLE).bind("feed", feed.name()).scanResultSet((rows, context) -> {
            ResultSet row = rows.get();
            while (row.next()) {
                if (row.getInt("part") == 0) {
                    columns.addAll(Json.read(row.getString("cells"), new TypeReference<List<SiteTable.Column>>() {}));
                } else {
                    sites.add(site(row, columns));
                }
            }
            return sites;
        });
        return columns.isEmpty() ? empty(feed) : new SiteTable(List.copyOf(columns), List.copyOf(sites));
    }

    public static SiteTable empty(Feed feed) {
        SiteSource source = Objects.requireNonNull(feed.sites());
        ColumnType type = feed.column(source.key())
                .filter(column -> !feed.derives(column.name()))
                .map(column -> column.type())
                .orElse(ColumnType.STRING);
        List<SiteTable.Column> columns = new ArrayList<>(List.of(new SiteTable.Column(source.key(), type)));
        SiteTable.STANDARD.stream()
                .filter(column -> !column.name().equalsIgnoreCase(source.key()))
                .forEach(columns::add);
        return new SiteTable(List.copyOf(columns), List.of());
    }

    public SiteTable table(Feed feed) {
        return jdbi.withHandle(handle -> table(handle, feed));
    }

    /** What these keys' sites are called at a time. Those with no name are left out. */
    public Map<String, String> names(String feed, List<String> keys, Instant time) {
        return jdbi.withHandle(handle -> handle.createQuery(NAMES)
                .bind("feed", feed)
                .bindArray("keys", String.class, keys)
                .bind("time", time)
                .map((row, context) -> Map.entry(row.getString(1), row.getString(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    public GeoJsonStore geoJson() {
        return new GeoJsonStore(jdbi);
    }

    public Optional<Origin> origin(String feed) {
        return jdbi.withHandle(handle -> handle.select(ORIGIN, feed)
                .map((row, context) -> new Origin(
                        row.getString("name"), row.getTimestamp("loaded_at").toInstant()))
                .findOne());
    }

    /** Puts an uploaded file in force. */
    public void upload(String feed, String name, byte[] content, Reader reader) {
        jdbi.useTransaction(handle -> {
            UUID homeDigest = lock(handle, feed).map(StoredFile::homeDigest).orElse(null);
            save(handle, feed, new StoredFile(name, content, homeDigest), reader);
        });
    }

    /** Puts the home's file in force if it has changed since it was last taken, and else does as {@link #reread}. */
    public void offer(String feed, String name, byte[] content, Reader reader) {
        UUID digest = UUID.nameUUIDFromBytes(content);
        jdbi.useTransaction(handle -> {
            StoredFile file = lock(handle, feed)
                    .filter(stored -> digest.equals(stored.homeDigest()))
                    .orElse(new StoredFile(name, content, digest));
            save(handle, feed, file, reader);
        });
    }

    /** Reads the file in force again, if there is one, since the feed's rules may have changed. */
    public void reread(String feed, Reader reader) {
        jdbi.useTransaction(handle -> lock(handle, feed).ifPresent(file -> save(handle, feed, file, reader)));
    }

    private static Optional<StoredFile> lock(Handle handle, String feed) {
        handle.execute(LOCK, feed);
        return handle.select(FILE, feed)
                .map((row, context) -> new StoredFile(
                        row.getString("name"), row.getBytes("content"), row.getObject("home_digest", UUID.class)))
                .findOne();
    }

    private static void save(Handle handle, String feed, StoredFile file, Reader reader) {
        SiteTable table = reader.read(file.name(), file.content());
        handle.createUpdate(SAVE_FILE)
                .bind("feed", feed)
                .bind("name", file.name())
                .bind("content", file.content())
                .bind("digest", Objects.toString(file.homeDigest(), null))
                .bind("columns", Json.write(table.columns()))
                .execute();
        List<StoredRow> rows = table.rows().stream()
                .map(site -> new StoredRow(
                        site.key(), site.every() == null ? 0 : site.every().toSeconds(), site.values()))
                .toList();
        handle.execute(FORGET_ROWS, feed);
        handle.createUpdate(SAVE_ROWS)
                .bind("feed", feed)
                .bind("rows", Json.write(rows))
                .execute();
        // The very next query plans a join with these rows.
        handle.execute("ANALYZE (SKIP_LOCKED) serving.site (feed, key)");
        SiteSqlView.show(handle, feed, table.columns());
    }

    private static Site site(ResultSet row, List<SiteTable.Column> columns) throws SQLException {
        JsonNode cells = Json.read(row.getString("cells"), JsonNode.class);
        Map<String, Object> values = new HashMap<>();
        for (SiteTable.Column column : columns) {
            if (cells.hasNonNull(column.name())) {
                values.put(column.name(), value(cells.get(column.name()), column.type()));
            }
        }
        int every = row.getInt("every_seconds");
        return new Site(
                row.getString("key"),
                (Instant) values.get(SiteTable.VALID_FROM),
                (Instant) values.get(SiteTable.VALID_TO),
                every == 0 ? null : Duration.ofSeconds(every),
                values);
    }

    private static Object value(JsonNode cell, ColumnType type) {
        return switch (type) {
            case STRING -> cell.asText();
            case LONG -> cell.asLong();
            case DOUBLE -> cell.asDouble();
            case DECIMAL -> cell.decimalValue();
            case BOOLEAN -> cell.asBoolean();
            case TIMESTAMP -> Instant.parse(cell.asText());
        };
    }
}
