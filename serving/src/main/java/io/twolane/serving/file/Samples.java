package io.twolane.serving.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Uploads that belong to no feed yet. Any server can draft from one, and it becomes a history file with no copy. */
public final class Samples {
    private static final String BEGIN = "INSERT INTO serving.upload (size) VALUES (NULL) RETURNING id";
    private static final String KEEP = """
            WITH sized AS (UPDATE serving.upload SET size = :size WHERE id = :upload)
            INSERT INTO serving.sample VALUES (:id, :upload, :name)""";
    private static final String FIND = """
            SELECT s.id, s.upload, s.name, u.size FROM serving.sample s JOIN serving.upload u ON u.id = s.upload
            WHERE s.id = ?""";
    private static final String FORGET = "DELETE FROM serving.sample WHERE id = ?";
    private static final String DROP = "DELETE FROM serving.upload WHERE id = ?";

    /** A stored sample. */
    public record Sample(UUID id, long upload, String name, long size) {}

    private final Jdbi jdbi;
    private final Uploads uploads;

    public Samples(Jdbi jdbi) {
        this.jdbi = jdbi;
        this.uploads = new Uploads(jdbi);
    }

    /** Reads the content to its end. If that fails, nothing is kept. */
    public Sample put(String name, InputStream content) throws IOException {
        // Batch runs sweep too, but a home with no feed has none.
        uploads.sweep();
        long upload =
                jdbi.withHandle(handle -> handle.select(BEGIN).mapTo(Long.class).one());
        try {
            Sample sample = new Sample(UUID.randomUUID(), upload, name, write(upload, content));
            jdbi.useHandle(
                    handle -> handle.createUpdate(KEEP).bindMethods(sample).execute());
            return sample;
        } catch (IOException | RuntimeException e) {
            jdbi.useHandle(handle -> handle.execute(DROP, upload));
            throw e;
        }
    }

    public Optional<Sample> find(UUID id) {
        return jdbi.withHandle(handle -> handle.select(FIND, id)
                .map((row, context) ->
                        new Sample(id, row.getLong("upload"), row.getString("name"), row.getLong("size")))
                .findOne());
    }

    public void copy(Sample sample, OutputStream target) throws IOException {
        uploads.copy(sample.upload(), sample.size(), target);
    }

    /** Makes it a file of the feed, for the next batch run. False if it is a sample no more. */
    public boolean offer(Sample sample, String feed) {
        return jdbi.inTransaction(handle -> {
            boolean taken = take(handle, sample);
            if (taken) {
                UploadBatch.offer(
                        handle, feed, List.of(sample.upload()), List.of(sample.name()), List.of(sample.size()));
            }
            return taken;
        });
    }

    public void drop(Sample sample) {
        jdbi.useTransaction(handle -> {
            if (take(handle, sample)) {
                handle.execute(DROP, sample.upload());
            }
        });
    }

    private static boolean take(Handle handle, Sample sample) {
        return handle.execute(FORGET, sample.id()) == 1;
    }

    private long write(long upload, InputStream content) throws IOException {
        long size = 0;
        for (int next = 0; ; next++) {
            int number = next;
            byte[] bytes = content.readNBytes(UploadBatch.CHUNK_BYTES);
            if (bytes.length == 0) {
                return size;
            }
            jdbi.useHandle(handle -> handle.execute(UploadBatch.WRITE, upload, number, bytes));
            size += bytes.length;
        }
    }
}
