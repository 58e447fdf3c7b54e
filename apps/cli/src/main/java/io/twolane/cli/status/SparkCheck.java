package io.twolane.cli.status;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.process.Installation;
import io.twolane.cli.process.ProcessCommands;
import io.twolane.config.Home;
import io.twolane.config.Place;
import io.twolane.scheduler.dag.ImportError;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Has the worker's code check the feeds' expressions, in a JVM of its own, since only that class path has Spark. */
final class SparkCheck {
    private static final Pattern FAULT = Pattern.compile("((?:feeds|saved)/.+?\\.ya?ml)(?::(\\d+))?: (.*)");

    private SparkCheck() {}

    static List<ImportError> run(Home home) throws IOException, InterruptedException {
        Process process = new ProcessCommands(Installation.current(), List.of())
                .feedCheck(home)
                .redirectErrorStream(true)
                .start();
        List<String> lines = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();
        List<ImportError> errors = lines.stream()
                .map(FAULT::matcher)
                .filter(Matcher::matches)
                .map(SparkCheck::error)
                .toList();
        if (process.waitFor() != 0 && errors.isEmpty()) {
            throw new CommandFailure("Spark could not check the feeds: "
                    + lines.stream().findFirst().orElse("it said nothing"));
        }
        return errors;
    }

    private static ImportError error(Matcher fault) {
        int line = fault.group(2) == null ? 0 : Integer.parseInt(fault.group(2));
        return new ImportError(new Place(fault.group(1), line), fault.group(3));
    }
}
