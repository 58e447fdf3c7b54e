package io.twolane.scheduler.builtin;

import io.twolane.database.Json;
import io.twolane.scheduler.task.TaskContext;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A run's values as environment variables. Systems limit the length of those, and the lists of a mapped task can be
 * longer, so what earlier tasks passed on is also in a file.
 */
final class ShellValues implements AutoCloseable {
    static final String PREFIX = "TWOLANE_";

    private static final String FILE = PREFIX + "VALUES";
    private static final int MAX_VARIABLE_BYTES = 120_000;
    private static final int MAX_PASSED_BYTES = 700_000;

    private @Nullable Path file;

    void addTo(Map<String, String> environment, TaskContext context) throws IOException {
        Map<String, String> passed = new LinkedHashMap<>();
        context.variables().forEach((name, value) -> {
            if (name.startsWith("value_")) {
                passed.put(name, TextTemplate.text(value));
            } else {
                environment.put(variable(name), TextTemplate.text(value));
            }
        });
        environment.put(PREFIX + "CONF", Json.write(context.params()));
        if (passed.isEmpty()) {
            return;
        }
        int room = MAX_PASSED_BYTES;
        for (Map.Entry<String, String> value : passed.entrySet()) {
            int bytes = value.getValue().getBytes(StandardCharsets.UTF_8).length;
            if (bytes <= Math.min(MAX_VARIABLE_BYTES, room)) {
                environment.put(variable(value.getKey()), value.getValue());
                room -= bytes;
            } else {
                leaveOut(value.getKey(), context);
            }
        }
        file = Files.createTempFile("twolane-values-", ".json");
        Files.writeString(file, Json.write(passed));
        environment.put(FILE, file.toString());
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            Files.deleteIfExists(file);
        }
    }

    /** A command that names the variable would take it for empty, and might succeed with a wrong result. */
    private static void leaveOut(String name, TaskContext context) {
        String advice = variable(name) + " is too long for a variable; read " + name + " from the JSON file $" + FILE;
        if (Pattern.compile(variable(name) + "\\b")
                .matcher(context.task().get("command").text())
                .find()) {
            throw context.task().get("command").error(advice);
        }
        context.log(advice);
    }

    private static String variable(String name) {
        return PREFIX + name.toUpperCase(Locale.ROOT);
    }
}
