package io.twolane.cli.home;

import io.twolane.cli.CommandFailure;
import io.twolane.config.Home;
import io.twolane.embedded.PrivateFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Unpacks what {@link BackupWriter} wrote. A damaged backup restores nothing. */
final class BackupReader {
    private static final int BUFFER_BYTES = 1 << 16;

    private BackupReader() {}

    static void restore(Path file, Path root) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            // Inside the home, which may be a volume's mount point and so cannot be renamed into place.
            Path draft = Files.createTempDirectory(Files.createDirectories(root), ".restore");
            try {
                unpack(new GZIPInputStream(in, BUFFER_BYTES), draft);
                if (!Files.isDirectory(new Home(draft).state())) {
                    throw new ZipException("it holds no state folder");
                }
                for (Path entry : list(draft)) {
                    Files.move(entry, root.resolve(entry.getFileName()));
                }
            } catch (ZipException | EOFException e) {
                String reason = e instanceof EOFException ? "it ends early" : e.getMessage();
                throw new CommandFailure(file + " is damaged or is not a Twolane backup: " + reason, e);
            } finally {
                PrivateFiles.deleteTree(draft);
            }
        }
    }

    private static void unpack(InputStream content, Path folder) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(content, "UTF-8");
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            Path path = folder.resolve(entry.getName()).normalize();
            if (!path.startsWith(folder) || entry.isSymbolicLink() || entry.isLink()) {
                throw new ZipException("its entry " + entry.getName() + " is a link or leaves the home");
            }
            if (entry.isDirectory()) {
                Files.createDirectories(path);
            } else {
                Files.createDirectories(path.getParent());
                Files.copy(tar, path);
            }
            FileTraits.apply(entry, path);
        }
        // The checksum is checked only at the very end of the compressed stream.
        content.transferTo(OutputStream.nullOutputStream());
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }
}
