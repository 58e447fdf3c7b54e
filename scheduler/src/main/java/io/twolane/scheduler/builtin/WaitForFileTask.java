package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.stream.StreamSupport;

/** Waits until a file exists, holding no slot between looks. The last part of the path may be a glob. */
final class WaitForFileTask implements TaskType {
    @Override
    public String name() {
        return "wait_for_file";
    }

    @Override
    public Set<String> keys() {
        return WaitKeys.and(Set.of("path"));
    }

    @Override
    public void check(YamlNode task) {
        refuseImpossible(task.get("path"));
        WaitKeys.check(task);
    }

    @Override
    public Outcome run(TaskContext context) throws IOException {
        YamlNode written = context.task().get("path");
        // A stored version may be older than the check.
        refuseImpossible(written);
        Path path = TaskFolders.base(context.home()).resolve(PathTemplate.fill(written, context));
        Optional<Path> found = find(path);
        if (found.isEmpty()) {
            return Outcome.waitFor(PokeInterval.of(context.task(), PokeInterval.LOCAL), "waiting for " + path);
        }
        context.log("Found " + found.get());
        context.put("path", found.get().toString());
        return Outcome.success();
    }

    private static void refuseImpossible(YamlNode path) {
        if (PathTemplate.check(path).matches("(?s)[A-Za-z][\\w+.-]*://.*")) {
            throw path.error(
                    "'path' must be a path on the worker's disk, not a URL; for a bucket, use wait_for_object");
        }
    }

    private static Optional<Path> find(Path path) throws IOException {
        if (Files.exists(path)) {
            return Optional.of(path);
        }
        Path folder = path.getParent();
        if (folder == null || !Files.isDirectory(folder)) {
            return Optional.empty();
        }
        try (DirectoryStream<Path> matches = Files.newDirectoryStream(folder, String.valueOf(path.getFileName()))) {
            return StreamSupport.stream(matches.spliterator(), false).min(Comparator.naturalOrder());
        }
    }
}
