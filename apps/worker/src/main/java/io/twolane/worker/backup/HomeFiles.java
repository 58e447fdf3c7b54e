package io.twolane.worker.backup;

import io.twolane.config.Home;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Copies what people have put in a home, which is everything but its state and its logs. */
final class HomeFiles extends SimpleFileVisitor<Path> {
    private final Home home;
    private final Path target;
    private final @Nullable Path earlier;

    private HomeFiles(Home home, Path target, @Nullable Path earlier) {
        this.home = home;
        this.target = target;
        this.earlier = earlier;
    }

    /** {@code earlier} is the last backup's copy, whose files are shared if they have not changed. */
    static void copy(Home home, Path target, @Nullable Path earlier) throws IOException {
        Files.walkFileTree(
                home.root(),
                Set.of(FileVisitOption.FOLLOW_LINKS),
                Integer.MAX_VALUE,
                new HomeFiles(home, target, earlier));
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
        // Kubernetes keeps a mounted folder's files a second time, below names that start with two dots.
        if (folder.equals(home.state())
                || folder.equals(home.logs())
                || String.valueOf(folder.getFileName()).startsWith("..")) {
            return FileVisitResult.SKIP_SUBTREE;
        }
        Files.createDirectories(target.resolve(home.root().relativize(folder)));
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
        if (!attributes.isRegularFile()) {
            return FileVisitResult.CONTINUE;
        }
        Path name = home.root().relativize(file);
        try {
            if (earlier != null && isSame(earlier.resolve(name), attributes)) {
                BackupFolder.share(earlier.resolve(name), target.resolve(name));
            } else {
                Files.copy(file, target.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
            }
        } catch (NoSuchFileException e) {
            if (Files.exists(file)) {
                throw e;
            }
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
        if (failure instanceof NoSuchFileException) {
            return FileVisitResult.CONTINUE;
        }
        throw failure;
    }

    /** A copy may have its time less exactly than the original. */
    private static boolean isSame(Path copy, BasicFileAttributes original) throws IOException {
        return Files.isRegularFile(copy)
                && Files.size(copy) == original.size()
                && Files.getLastModifiedTime(copy).toMillis()
                        == original.lastModifiedTime().toMillis();
    }
}
