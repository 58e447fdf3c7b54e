package io.twolane.scheduler.builtin;

import io.twolane.scheduler.task.TaskContext;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts a command in a process group of its own, which does not outlive the worker. */
final class ShellProcess {
    /** A process left in the background can hold the output open for ever. */
    private static final Duration LAST_OUTPUT = Duration.ofSeconds(1);

    private static final int BUFFER = 32 * 1024;

    private final String interpreter = program("bash").orElse("/bin/sh");

    /** macOS has no setsid, but it has Perl. */
    private final List<String> newGroup = program("setsid")
            .map(List::of)
            .or(() -> program("perl").map(perl -> List.of(perl, "-e", "setpgrp; exec @ARGV")))
            .orElse(List.of());

    private final Lifeline lifeline = new Lifeline(newGroup);
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "task-shell");
        thread.setDaemon(true);
        return thread;
    });

    private final ShellLauncher launcher;

    ShellProcess(Map<String, String> inherited) {
        this.launcher = new ShellLauncher(newGroup, inherited, threads);
    }

    /** Adds {@code environment} to what is inherited, and returns the exit code. Unless that is zero, nothing that the command started is left running. */
    int run(String command, Path folder, Map<String, String> environment, TaskContext context)
            throws IOException, InterruptedException {
        ProcessTree tree = new ProcessTree(context.attempt());
        if (context.attempt().tryNumber() > 1) {
            tree.killEarlierTries();
        }
        tree.mark(environment);
        Process process = launcher.take();
        CountDownLatch copied = new CountDownLatch(1);
        threads.execute(() -> {
            copy(process, context);
            copied.countDown();
        });
        int status = -1;
        try {
            lifeline.add(process.pid());
            ShellLauncher.launch(process, folder, environment, interpreter, command);
            status = process.waitFor();
            return status;
        } finally {
            try {
                if (status != 0) {
                    tree.end(process.toHandle());
                }
            } finally {
                lifeline.remove(process.pid());
            }
            copied.await(LAST_OUTPUT.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private static void copy(Process process, TaskContext context) {
        try (Reader output = new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8)) {
            char[] buffer = new char[BUFFER];
            for (int count = output.read(buffer); count >= 0; count = output.read(buffer)) {
                context.write(new String(buffer, 0, count));
            }
        } catch (IOException e) {
            context.log("The rest of the output could not be read: " + e.getMessage());
        }
    }

    private static Optional<String> program(String name) {
        return Stream.of("/usr/bin", "/bin", "/usr/local/bin")
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .map(Path::toString)
                .findFirst();
    }
}
