package io.twolane.scheduler;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Processes that a task has listed in a file, one id a line. */
final class Pids {
    private Pids() {}

    static List<Long> await(Path file, int count) {
        return Cluster.await()
                .until(
                        () -> Files.exists(file) ? Files.readAllLines(file) : List.<String>of(),
                        lines -> lines.size() >= count)
                .stream()
                .map(Long::valueOf)
                .toList();
    }

    /** A zombie has no command, and does not count. */
    static boolean isRunning(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .isPresent();
    }
}
