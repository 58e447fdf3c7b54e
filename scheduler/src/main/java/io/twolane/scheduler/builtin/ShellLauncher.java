package io.twolane.scheduler.builtin;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Makes processes that wait, each in a group of its own, to become a command. Making one takes longer than a short
 * command does, so the next one is made ahead.
 */
final class ShellLauncher {
    /**
     * Reads the folder, the variables, the interpreter and the command as data, each as a count and that many lines. If
     * the input ends before the word "go", the worker has died, and nothing runs.
     */
    private static final String SCRIPT = """
            while read -r TWOLANE_LINES || exit; [ "$TWOLANE_LINES" != go ]; do
                IFS= read -r TWOLANE_TEXT
                while [ $((TWOLANE_LINES -= 1)) -gt 0 ] && IFS= read -r TWOLANE_LINE; do
                    TWOLANE_TEXT="$TWOLANE_TEXT
            $TWOLANE_LINE"
                done
                set -- "$@" "$TWOLANE_TEXT"
            done
            cd -P "$1" || exit
            shift
            unset OLDPWD
            while [ $# -gt 2 ]; do export "$1"; shift; done
            exec "$1" -c "$2" </dev/null
            """;

    private final ProcessBuilder builder;
    private final Executor threads;
    private @Nullable CompletableFuture<Process> next;

    /** {@code newGroup} starts a program in a new process group, and every command gets the {@code inherited} variables. */
    ShellLauncher(List<String> newGroup, Map<String, String> inherited, Executor threads) {
        List<String> command = new ArrayList<>(newGroup);
        command.addAll(List.of("/bin/sh", "-c", SCRIPT, "twolane-task"));
        this.builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().putAll(inherited);
        this.threads = threads;
    }

    /** A process that waits for {@link #launch}. */
    Process take() throws IOException {
        CompletableFuture<Process> made = replaceNext();
        Process process =
                made == null ? null : made.exceptionally(failure -> null).join();
        return process != null && process.isAlive() ? process : builder.start();
    }

    static void launch(Process process, Path folder, Map<String, String> variables, String interpreter, String command)
            throws IOException {
        StringBuilder input = new StringBuilder();
        append(input, folder.toAbsolutePath().toString());
        variables.forEach((name, value) -> append(input, name + "=" + value));
        append(input, interpreter);
        append(input, command);
        try (OutputStream pipe = process.getOutputStream()) {
            pipe.write(input.append("go\n").toString().getBytes(StandardCharsets.UTF_8));
        }
    }

    private static void append(StringBuilder input, String text) {
        long lines = text.chars().filter(character -> character == '\n').count() + 1;
        input.append(lines).append('\n').append(text).append('\n');
    }

    private synchronized @Nullable CompletableFuture<Process> replaceNext() {
        CompletableFuture<Process> made = next;
        next = CompletableFuture.supplyAsync(this::start, threads);
        return made;
    }

    private Process start() {
        try {
            return builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
