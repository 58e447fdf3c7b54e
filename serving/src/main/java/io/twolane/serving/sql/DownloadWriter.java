package io.twolane.serving.sql;

import io.twolane.database.DatabaseAddress;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Sends one Spark task's lines of a download to PostgreSQL as they come, so that no process holds them all. */
public final class DownloadWriter implements AutoCloseable {
    private static final int CHUNK_BYTES = 1 << 20;

    /** All tasks count against one limit. */
    private static final String WRITE = """
            WITH counted AS (
                UPDATE serving.sql_query SET written_bytes = written_bytes + ? WHERE id = ? AND state = 'RUNNING'
                RETURNING id, written_bytes <= most_bytes AS fits)
            INSERT INTO serving.sql_chunk SELECT id, ?, ?, ? FROM counted WHERE fits""";

    private final DatabaseAddress database;
    private final UUID query;
    private final UUID part = UUID.randomUUID();
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();
    private @Nullable Connection connection;
    private int chunks;
    private long bytes;
    private boolean whole = true;

    public DownloadWriter(DatabaseAddress database, UUID query) {
        this.database = database;
        this.query = query;
    }

    /** False once the download is too large or no longer wanted. */
    public boolean add(String line) throws SQLException {
        unsent.writeBytes(line.getBytes(StandardCharsets.UTF_8));
        if (unsent.size() >= CHUNK_BYTES) {
            send();
        }
        return whole;
    }

    public SqlDownload.Part finish() throws SQLException {
        if (unsent.size() > 0) {
            send();
        }
        return new SqlDownload.Part(part, chunks, bytes, whole);
    }

    @Override
    public void close() throws SQLException {
        if (connection != null) {
            connection.close();
        }
    }

    private void send() throws SQLException {
        if (connection == null) {
            connection = database.connect();
        }
        try (PreparedStatement write = connection.prepareStatement(WRITE)) {
            write.setLong(1, unsent.size());
            write.setObject(2, query);
            write.setObject(3, part);
            write.setInt(4, chunks++);
            write.setBytes(5, unsent.toByteArray());
            whole &= write.executeUpdate() == 1;
        }
        bytes += unsent.size();
        unsent.reset();
    }
}
