package io.twolane.ingestion.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file on this machine. */
public record LocalFile(String path, String name, long size) implements FileContent {
    public static LocalFile of(Path path) throws IOException {
        return new LocalFile(path.toAbsolutePath().toString(), String.valueOf(path.getFileName()), Files.size(path));
    }

    @Override
    public InputStream open(long offset) throws IOException {
        return Channels.newInputStream(FileChannel.open(Path.of(path)).position(offset));
    }
}
