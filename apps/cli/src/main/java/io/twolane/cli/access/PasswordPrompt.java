package io.twolane.cli.access;

import io.twolane.cli.CommandFailure;
import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Takes a password from the terminal or from standard input. A command line is visible to the whole machine. */
final class PasswordPrompt {
    private PasswordPrompt() {}

    static String read(String prompt) throws IOException {
        Optional<Console> terminal = terminal();
        if (terminal.isPresent()) {
            char[] typed = terminal.get().readPassword("%s: ", prompt);
            return require(typed == null ? "" : new String(typed));
        }
        // One byte at a time, so that the next line is still there for the next question.
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = System.in.read(); next >= 0 && next != '\n'; next = System.in.read()) {
            line.write(next);
        }
        return require(line.toString(StandardCharsets.UTF_8).replaceFirst("\r$", ""));
    }

    /** At a terminal, where a slip cannot be seen, it asks twice. */
    static String readNew(String user) throws IOException {
        String password = read("New password for " + user);
        if (terminal().isPresent() && !password.equals(read("Once more"))) {
            throw new CommandFailure("the two passwords differ");
        }
        return password;
    }

    private static Optional<Console> terminal() {
        return Optional.ofNullable(System.console());
    }

    private static String require(String password) {
        if (password.isEmpty()) {
            throw new CommandFailure("no password was given: type it, or send it on standard input");
        }
        return password;
    }
}
