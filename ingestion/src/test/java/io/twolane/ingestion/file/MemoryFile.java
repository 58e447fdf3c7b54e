package io.twolane.ingestion.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.twolane.feed.Feed;
import io.twolane.ingestion.row.Reading;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** A file in memory, whose streams are as awkward as a network's: short reads, and nothing ever available. */
public record MemoryFile(String name, byte[] bytes) implements FileContent {
    public record Row(long line, Reading reading, String raw) {}

    public static MemoryFile of(String text) {
        return of(text.getBytes(UTF_8));
    }

    public static MemoryFile of(byte[] bytes) {
        return new MemoryFile("test.csv", bytes);
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    public static List<Row> rows(FilePlan plan) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (FileSplit split : plan.splits()) {
            split.read((line, reading, raw) -> rows.add(new Row(line, reading, raw.get())));
        }
        return rows;
    }

    public List<Row> rows(Feed feed, long splitBytes) throws IOException, FileRefusedException {
        return rows(FilePlan.of(feed, this, splitBytes));
    }

    @Override
    public long size() {
        return bytes.length;
    }

    @Override
    public InputStream open(long offset) {
        return new ByteArrayInputStream(bytes, (int) offset, bytes.length) {
            @Override
            public synchronized int read(byte[] target, int from, int length) {
                return super.read(target, from, Math.min(length, 37));
            }

            @Override
            public int readNBytes(byte[] target, int from, int length) {
                return Math.max(0, super.read(target, from, length));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
    }
}
