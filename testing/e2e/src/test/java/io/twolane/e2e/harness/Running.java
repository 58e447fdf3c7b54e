package io.twolane.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** A process that a test started. It is stopped with the test JVM at the latest. */
public final class Running implements AutoCloseable {
    private final Process process;
    private final Path out;
    private final Path err;

    public Running(ProcessBuilder builder) {
        try {
            Path folder = Folders.fresh("output");
            out = folder.resolve("out");
            err = folder.resolve("err");
            process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Cleanup.atExit(() -> {
            process.toHandle().destroy();
            // For a process that has ended, onExit could wait for whichever has its id by now.
            process.waitFor();
        });
    }

    /** An orphan that has ended but that nobody reaps is alive to Java, and has no command. */
    public static boolean isRunning(ProcessHandle process) {
        return process.isAlive() && process.info().command().isPresent();
    }

    /** Sends a signal by name, such as {@code INT}, {@code STOP} or {@code CONT}. */
    public static void signal(ProcessHandle process, String name) {
        signal(List.of(process), name);
    }

    public static void signal(List<ProcessHandle> processes, String name) {
        String pids = processes.stream().map(process -> " " + process.pid()).collect(Collectors.joining());
        new Running(new ProcessBuilder("/bin/sh", "-c", "kill -" + name + pids)).awaitExit();
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** Standard output, then standard error, so far. */
    public String output() {
        return read(out) + read(err);
    }

    public void awaitOutput(String text) {
        Patience.await("the output '" + text + "'").until(() -> !process.isAlive() || output().contains(text));
        if (!output().contains(text)) {
            throw new AssertionError("the process ended without printing '" + text + "':\n" + output());
        }
    }

    public Launcher.Result awaitExit() {
        Patience.await("the end of process " + process.pid()).until(() -> !process.isAlive());
        return new Launcher.Result(process.exitValue(), read(out), read(err));
    }

    /** Sends SIGTERM and returns the exit code. */
    public int stop() {
        handle().destroy();
        return awaitExit().exitCode();
    }

    public void kill() {
        handle().destroyForcibly();
        awaitExit();
    }

    @Override
    public void close() {
        if (process.isAlive()) {
            stop();
        }
    }

    void type(String input) {
        try (OutputStream stdin = process.getOutputStream()) {
            stdin.write(input.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
