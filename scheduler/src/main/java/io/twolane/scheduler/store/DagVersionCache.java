package io.twolane.scheduler.store;

import io.twolane.scheduler.dag.DagParser;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.dag.OwnKeys;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jdbi.v3.core.Handle;

/** Parsed DAG versions. A stored version never changes, so each is read once. */
final class DagVersionCache {
    private static final int MAX_KEPT = 5_000;
    private static final String SELECT =
            "SELECT number, created_at, file, source, own_keys FROM scheduler.dag_version WHERE id = :id";

    private final Map<Long, DagVersion> kept = new ConcurrentHashMap<>();

    DagVersion get(Handle handle, long id) {
        DagVersion version = kept.get(id);
        if (version == null) {
            version = handle.createQuery(SELECT)
                    .bind("id", id)
                    .map(ResultRow.mapper(row -> new DagVersion(
                            id,
                            row.integer("number"),
                            row.instant("created_at"),
                            DagParser.parse(
                                    new DagSource(row.text("file"), row.text("source")),
                                    OwnKeys.stored(row.textsOrNull("own_keys"))))))
                    .one();
            keep(version);
        }
        return version;
    }

    void keep(DagVersion version) {
        if (kept.size() >= MAX_KEPT) {
            kept.clear();
        }
        kept.put(version.id(), version);
    }
}
