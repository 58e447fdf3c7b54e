package io.twolane.cli;

import io.twolane.config.ConfigException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into one line. {@code TWOLANE_DEBUG=1} adds the stack trace. */
final class PlainErrors {
    private PlainErrors() {}

    static int ofUsage(ParameterException error, String[] arguments) {
        CommandLine command = error.getCommandLine();
        PrintWriter err = command.getErr();
        if (arguments.length == 0) {
            command.usage(err);
            return ExitCode.USAGE;
        }
        err.println("twolane: " + error.getMessage());
        UnmatchedArgumentException.printSuggestions(error, err);
        err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    static int ofExecution(Exception error, CommandLine command, ParseResult unused) {
        command.getOut().flush();
        command.getErr().println("twolane: " + describe(error));
        if (System.getenv("TWOLANE_DEBUG") != null) {
            error.printStackTrace(command.getErr());
        }
        return ExitCode.SOFTWARE;
    }

    static String describe(Throwable error) {
        if (error instanceof CommandFailure || error instanceof ConfigException) {
            return String.valueOf(error.getMessage());
        }
        if (error instanceof UncheckedIOException && error.getCause() != null) {
            return describe(error.getCause());
        }
        if (error instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file or folder";
        }
        if (error instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        }
        if (error instanceof FileAlreadyExistsException existing) {
            return existing.getFile() + ": already exists";
        }
        return Objects.requireNonNullElse(error.getMessage(), error.toString()).replaceAll("\\s*\\R\\s*", " ");
    }
}
