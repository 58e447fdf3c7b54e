package io.twolane.scheduler.worker;

import io.twolane.scheduler.secret.SecretMasker;
import io.twolane.scheduler.store.StoreSession;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** An attempt's log on its way to the database, with secrets masked before it leaves the worker. */
final class AttemptLog {
    /** Replaces a chunk, because a commit whose answer was lost is tried again with more text. */
    private static final String WRITE = """
            INSERT INTO scheduler.log_chunk (attempt_id, run, start_at, end_at, text)
            SELECT attempt_id, run, chunk.* FROM scheduler.task, unnest(:starts, :ends, :texts) AS chunk
            WHERE attempt_id = :attempt AND attempt_state = 'running'
            ON CONFLICT (attempt_id, start_at) DO UPDATE SET end_at = excluded.end_at, text = excluded.text
            """;

    private static final String TRIM = """
            DELETE FROM scheduler.log_chunk
            WHERE attempt_id = :attempt AND EXISTS (SELECT FROM scheduler.live_attempt WHERE id = :attempt)
                AND start_at BETWEEN :head AND :tail AND end_at <= :tail
            """;

    private final long attemptId;
    private final Supplier<Collection<String>> secrets;
    private final LogBuffer buffer = new LogBuffer();
    private final SecretMasker masker = new SecretMasker();
    private boolean secretsRead;

    /** The secrets are asked for only if the attempt has something to say. */
    AttemptLog(long attemptId, Supplier<Collection<String>> secrets) {
        this.attemptId = attemptId;
        this.secrets = secrets;
    }

    synchronized void write(String text) {
        buffer.append(masker().next(text));
    }

    synchronized void hide(Collection<String> values) {
        masker.hide(values);
    }

    synchronized String mask(String text) {
        return masker().mask(text);
    }

    synchronized void finish() {
        buffer.append(masker.rest());
    }

    synchronized boolean hasUnstored() {
        return !buffer.isEmpty();
    }

    /** Writes what is new. Returns what to run once the transaction has committed. */
    Runnable store(StoreSession session) {
        List<LogBuffer.Chunk> chunks = unstored();
        if (chunks.isEmpty()) {
            return () -> {};
        }
        long end = chunks.get(chunks.size() - 1).end();
        session.update(WRITE)
                .bind("attempt", attemptId)
                .bindArray(
                        "starts",
                        Long.class,
                        chunks.stream().map(LogBuffer.Chunk::start).toList())
                .bindArray(
                        "ends",
                        Long.class,
                        chunks.stream().map(LogBuffer.Chunk::end).toList())
                .bindArray(
                        "texts",
                        String.class,
                        chunks.stream().map(LogBuffer.Chunk::text).toList())
                .execute();
        if (end > LogBuffer.HEAD + LogBuffer.TAIL) {
            session.update(TRIM)
                    .bind("attempt", attemptId)
                    .bind("head", LogBuffer.HEAD)
                    .bind("tail", end - LogBuffer.TAIL)
                    .execute();
        }
        return () -> stored(end);
    }

    private synchronized List<LogBuffer.Chunk> unstored() {
        return buffer.unstored();
    }

    private synchronized void stored(long position) {
        buffer.stored(position);
    }

    private SecretMasker masker() {
        if (!secretsRead) {
            secretsRead = true;
            masker.hide(secrets.get());
        }
        return masker;
    }
}
