package io.twolane.worker.backup;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** A folder of backups, each in a folder that is named for its time. Whatever else is there is left alone. */
record BackupFolder(Path root) {
    private static final DateTimeFormatter NAME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);
    private static final String DRAFT = ".unfinished-backup-";
    private static final Duration ABANDONED = Duration.ofDays(1);

    /** The newest first. */
    List<Path> backups() throws IOException {
        try (Stream<Path> entries = Files.list(root)) {
            return entries.filter(entry -> entry.getFileName().toString().matches("[\\d-]{10}T[\\d.]{10}Z"))
                    .filter(entry -> Files.isRegularFile(entry.resolve(BackupManifest.FILE)))
                    .sorted(Comparator.reverseOrder())
                    .toList();
        }
    }

    /** Only its owner can open it. */
    Path newDraft() throws IOException {
        return Files.createTempDirectory(root, DRAFT);
    }

    /** The files go to the disk first, since older backups are about to be removed. */
    Path publish(Path draft, Instant time) throws IOException {
        try (Stream<Path> files = Files.walk(draft)) {
            for (Path file : files.toList()) {
                force(file);
            }
        }
        Path backup = Files.move(draft, root.resolve(NAME.format(time)), StandardCopyOption.ATOMIC_MOVE);
        force(root);
        return backup;
    }

    /** Removes all but the newest backups, and the drafts of workers that were killed. */
    void prune(int keep, Instant now) throws IOException {
        for (Path old : backups().stream().skip(keep).toList()) {
            // Under this name, what an interruption leaves is not taken for a backup.
            PathUtils.deleteDirectory(Files.move(old, root.resolve(DRAFT + old.getFileName())));
        }
        try (Stream<Path> entries = Files.list(root)) {
            for (Path entry : entries.toList()) {
                if (entry.getFileName().toString().startsWith(DRAFT)
                        && PathUtils.isOlder(entry, now.minus(ABANDONED))) {
                    PathUtils.deleteDirectory(entry);
                }
            }
        }
    }

    /** Gives an earlier backup's file a name in a new one, so that it takes no more room, where the disk can. */
    static void share(Path earlier, Path copy) throws IOException {
        try {
            Files.createLink(copy, earlier);
        } catch (UnsupportedOperationException | FileSystemException noLinks) {
            Files.copy(earlier, copy, StandardCopyOption.COPY_ATTRIBUTES);
        }
    }

    private static void force(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            channel.force(true);
        }
    }
}
