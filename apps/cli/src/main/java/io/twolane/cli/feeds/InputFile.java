package io.twolane.cli.feeds;

import io.twolane.cli.CommandFailure;
import io.twolane.ingestion.file.FileContent;
import io.twolane.ingestion.file.LocalFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that a command reads more than once. What comes from a pipe is kept in a temporary file meanwhile. */
final class InputFile implements AutoCloseable {
    private final Path given;
    private final Path stored;

    InputFile(Path path) throws IOException {
        this.given = path;
        if (Files.isRegularFile(path) && Files.isReadable(path)) {
            this.stored = path;
            return;
        }
        try (InputStream in = open(path)) {
            this.stored = Files.createTempFile("twolane-", ".input");
            try (OutputStream out = Files.newOutputStream(stored)) {
                in.transferTo(out);
            }
        }
    }

    /** Opens a file once; {@code -} is standard input. */
    static InputStream open(Path path) throws IOException {
        if (path.toString().equals("-")) {
            return System.in;
        }
        if (Files.isDirectory(path)) {
            throw new CommandFailure(path + ": this is a folder, not a file");
        }
        if (!Files.isReadable(path)) {
            throw new CommandFailure(path + (Files.exists(path) ? ": you may not read it" : ": there is no such file"));
        }
        return Files.newInputStream(path);
    }

    FileContent content() throws IOException {
        return new LocalFile(stored.toString(), String.valueOf(given.getFileName()), Files.size(stored));
    }

    @Override
    public void close() throws IOException {
        if (!stored.equals(given)) {
            Files.delete(stored);
        }
    }
}
