package io.twolane.serving.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.PreparedBatch;

/** The files of one request. A batch run sees all of them, in the order in which they were added, or none. */
public final class UploadBatch implements AutoCloseable {
    static final int CHUNK_BYTES = 2 << 20;
    static final String WRITE = "INSERT INTO serving.upload_chunk VALUES (?, ?, ?)";

    private static final String RESERVE =
            "INSERT INTO serving.upload (size) SELECT NULL FROM generate_series(1, ?) RETURNING id";
    private static final String OFFER = """
            WITH sized AS (
                UPDATE serving.upload u SET size = o.size FROM unnest(:ids, :sizes) AS o (id, size) WHERE u.id = o.id)
            INSERT INTO serving.history_file (feed, name, upload, requested_at)
            SELECT :feed, name, id, now() + place * interval '1 microsecond'
            FROM unnest(:names, :ids) WITH ORDINALITY AS o (name, id, place) ORDER BY name
            ON CONFLICT (feed, name) DO UPDATE
            SET upload = excluded.upload, retract = false, requested_at = excluded.requested_at, updated_at = now()""";
    private static final String RELEASE = "DELETE FROM serving.upload WHERE id = ANY(:ids)";

    @SuppressWarnings("ArrayRecordComponent") // Carried to the database, and never compared.
    private record Chunk(long upload, int number, byte[] bytes) {}

    private final Jdbi jdbi;
    private final String feed;
    private final List<Long> ids = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<Long> sizes = new ArrayList<>();
    private final List<Chunk> unwritten = new ArrayList<>();
    private long unwrittenBytes;
    private int offered;

    UploadBatch(Jdbi jdbi, String feed) {
        this.jdbi = jdbi;
        this.feed = feed;
    }

    /** Reads the content to its end, and gives its size. The name must be new to this batch. */
    public long add(String name, InputStream content) throws IOException {
        if (names.size() == ids.size()) {
            ids.addAll(jdbi.withHandle(handle -> handle.select(RESERVE, Math.max(1, 3 * ids.size()))
                    .mapTo(Long.class)
                    .list()));
        }
        long size = 0;
        for (int number = 0; ; number++) {
            byte[] bytes = content.readNBytes(CHUNK_BYTES);
            if (bytes.length == 0) {
                break;
            }
            unwritten.add(new Chunk(ids.get(names.size()), number, bytes));
            size += bytes.length;
            unwrittenBytes += bytes.length;
            if (unwrittenBytes >= CHUNK_BYTES) {
                jdbi.useTransaction(this::write);
            }
        }
        names.add(name);
        sizes.add(size);
        return size;
    }

    public void offer() {
        // From here on the files may be in force, even if the answer to the commit is lost.
        offered = names.size();
        jdbi.useTransaction(handle -> {
            write(handle);
            offer(handle, feed, ids.subList(0, offered), names, sizes);
        });
    }

    static void offer(Handle handle, String feed, List<Long> ids, List<String> names, List<Long> sizes) {
        handle.createUpdate(OFFER)
                .bind("feed", feed)
                .bindArray("ids", Long.class, ids)
                .bindArray("names", String.class, names)
                .bindArray("sizes", Long.class, sizes)
                .execute();
    }

    /** Drops whatever was not offered. */
    @Override
    public void close() {
        if (offered < ids.size()) {
            jdbi.useHandle(handle -> handle.createUpdate(RELEASE)
                    .bindArray("ids", Long.class, ids.subList(offered, ids.size()))
                    .execute());
        }
    }

    private void write(Handle handle) {
        PreparedBatch batch = handle.prepareBatch(WRITE);
        unwritten.forEach(chunk -> batch.add(chunk.upload(), chunk.number(), chunk.bytes()));
        batch.execute();
        unwritten.clear();
        unwrittenBytes = 0;
    }
}
