package io.twolane.scheduler.builtin;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Kills the process groups of a worker's commands when the worker dies, however it does. One process serves all. */
final class Lifeline {
    /**
     * Its input is a pipe that only the worker holds, and each line lists the groups that are running. When the worker
     * dies, the pipe closes, and the groups of the last line are killed.
     */
    private static final String SCRIPT = """
            trap '' HUP INT TERM
            groups=
            while read -r line; do groups=$line; done
            for group in $groups; do kill -KILL "-$group" || kill -KILL "$group"; done
            """;

    private final List<String> command;
    private final Set<Long> groups = new LinkedHashSet<>();
    private @Nullable Process watcher;

    /** {@code newGroup} starts a program outside the worker's process group, which may be killed as a whole. */
    Lifeline(List<String> newGroup) {
        command = new ArrayList<>(newGroup);
        command.addAll(List.of("/bin/sh", "-c", SCRIPT, "twolane-lifeline"));
    }

    synchronized void add(long leader) throws IOException {
        groups.add(leader);
        tell();
    }

    synchronized void remove(long leader) throws IOException {
        groups.remove(leader);
        tell();
    }

    private void tell() throws IOException {
        try {
            write(watcher == null ? start() : watcher);
        } catch (IOException e) {
            // Somebody has killed it.
            write(start());
        }
    }

    private Process start() throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().clear();
        watcher = builder.start();
        return watcher;
    }

    private void write(Process process) throws IOException {
        OutputStream input = process.getOutputStream();
        input.write(groups.stream()
                .map(String::valueOf)
                .collect(Collectors.joining(" ", "", "\n"))
                .getBytes(StandardCharsets.US_ASCII));
        input.flush();
    }
}
