package io.twolane.serving.site;

import java.util.Optional;
import org.jdbi.v3.core.Jdbi;

/** Keeps the GeoJSON that each feed's map is drawn on. It counts only while the feed names the file that it came from. */
public final class GeoJsonStore {
    private static final String SAVE = """
            INSERT INTO serving.site_geojson AS old (feed, name, content, digest)
            VALUES (:feed, :name, :content, encode(sha256(convert_to(:content, 'UTF8')), 'hex'))
            ON CONFLICT (feed) DO UPDATE SET name = excluded.name, content = excluded.content, digest = excluded.digest
            WHERE (old.name, old.digest) <> (excluded.name, excluded.digest)""";
    private static final String DIGEST = "SELECT digest FROM serving.site_geojson WHERE feed = ? AND name = ?";
    private static final String CONTENT = "SELECT content FROM serving.site_geojson WHERE feed = ? AND name = ?";

    private final Jdbi jdbi;

    GeoJsonStore(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    public void save(String feed, String file, String content) {
        jdbi.useHandle(handle -> handle.createUpdate(SAVE)
                .bind("feed", feed)
                .bind("name", file)
                .bind("content", content)
                .execute());
    }

    /** It changes when the content does. */
    public Optional<String> digest(String feed, String file) {
        return text(DIGEST, feed, file);
    }

    public Optional<String> content(String feed, String file) {
        return text(CONTENT, feed, file);
    }

    private Optional<String> text(String sql, String feed, String file) {
        return jdbi.withHandle(
                handle -> handle.select(sql, feed, file).mapTo(String.class).findOne());
    }
}
