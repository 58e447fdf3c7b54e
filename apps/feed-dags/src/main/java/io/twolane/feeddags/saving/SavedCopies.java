package io.twolane.feeddags.saving;

import com.fasterxml.jackson.core.type.TypeReference;
import io.twolane.config.Home;
import io.twolane.database.Json;
import io.twolane.feed.SavedFeed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/**
 * A server's copy of the saved feeds in its home, for the commands that work with nothing running. PostgreSQL has the
 * originals, and no server or worker reads the copy.
 */
public final class SavedCopies {
    private SavedCopies() {}

    public static List<SavedFeed> read(Home home) {
        try {
            return Files.isReadable(file(home))
                    ? Json.read(Files.readString(file(home)), new TypeReference<>() {})
                    : List.of();
        } catch (IOException | UncheckedIOException e) {
            throw new UncheckedIOException(
                    new IOException(file(home) + " cannot be read; delete it, and the next start writes it again", e));
        }
    }

    public static void write(Home home, List<SavedFeed> saved) throws IOException {
        if (saved.isEmpty()) {
            Files.deleteIfExists(file(home));
            return;
        }
        Path draft = Files.createTempFile(Files.createDirectories(home.state()), ".saved-feeds", null);
        try {
            Files.move(Files.writeString(draft, Json.write(saved)), file(home), StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private static Path file(Home home) {
        return home.state().resolve("saved-feeds.json");
    }
}
