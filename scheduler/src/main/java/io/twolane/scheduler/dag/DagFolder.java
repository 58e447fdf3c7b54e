package io.twolane.scheduler.dag;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Place;
import io.twolane.config.Yaml;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The YAML files in a home's {@code dags/} and below. Names that start with a dot or an underscore are left out. */
public final class DagFolder {
    private static final int MAX_DEPTH = 8;

    /** A file that changed this recently could change again without getting a new time. */
    private static final Duration SETTLING = Duration.ofSeconds(3);

    /** A copy can keep a file's time and size, so what was read is trusted only for so long. */
    private static final Duration TRUSTED = Duration.ofMinutes(1);

    private record Stamp(
            FileTime modified, long size, @Nullable Object key) {}

    private record Read(Stamp stamp, Instant at, DagSource source) {
        boolean stillHolds(Stamp current, Instant now) {
            return stamp.equals(current)
                    && stamp.modified.toInstant().isBefore(at.minus(SETTLING))
                    && Duration.between(at, now).abs().compareTo(TRUSTED) < 0;
        }
    }

    private final Home home;
    private Map<Path, Read> last = Map.of();

    public DagFolder(Home home) {
        this.home = home;
    }

    /** Opens only the files that may have changed since the last time. */
    public synchronized DagSources read() {
        Map<Path, Stamp> files = new HashMap<>();
        List<ImportError> errors = new ArrayList<>();
        Instant now = Instant.now();
        list(files, errors);
        Map<Path, Read> current = new HashMap<>();
        files.forEach((path, stamp) -> {
            Read known = last.get(path);
            try {
                current.put(
                        path,
                        (known != null && known.stillHolds(stamp, now))
                                ? known
                                : new Read(stamp, now, new DagSource(name(path), Yaml.read(path, name(path)))));
            } catch (ConfigException e) {
                errors.add(ImportError.of(e));
            }
        });
        last = current;
        errors.sort(Comparator.comparing(error -> error.place().file()));
        return new DagSources(
                current.values().stream()
                        .map(Read::source)
                        .sorted(Comparator.comparing(DagSource::file))
                        .toList(),
                errors);
    }

    private void list(Map<Path, Stamp> files, List<ImportError> errors) {
        try {
            Files.walkFileTree(home.dags(), Set.of(FileVisitOption.FOLLOW_LINKS), MAX_DEPTH, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                    return isHidden(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    String name = file.toString();
                    if (attributes.isRegularFile()
                            && !isHidden(file)
                            && (name.endsWith(".yaml") || name.endsWith(".yml"))) {
                        files.put(
                                file,
                                new Stamp(attributes.lastModifiedTime(), attributes.size(), attributes.fileKey()));
                    }
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path file, IOException e) {
                    if (!(e instanceof NoSuchFileException) && !isHidden(file)) {
                        errors.add(new ImportError(new Place(name(file), 0), "it cannot be read: " + e));
                    }
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String name(Path file) {
        return home.root().relativize(file).toString();
    }

    private static boolean isHidden(Path path) {
        String name = String.valueOf(path.getFileName());
        return name.startsWith(".") || name.startsWith("_");
    }
}
