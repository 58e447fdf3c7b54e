package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Runs a command. The run's values reach it only as environment variables, all under one prefix. */
final class ShellTask implements TaskType {
    private static final String PREFIX = ShellValues.PREFIX;
    private static final int SKIP = 99;
    private static final int MAX_OUTPUT_BYTES = 16 << 20;

    private final ShellProcess shell;

    ShellTask(Map<String, String> environment) {
        Map<String, String> inherited = new HashMap<>(environment);
        inherited.keySet().removeIf(name -> name.startsWith(PREFIX));
        this.shell = new ShellProcess(inherited);
    }

    @Override
    public String name() {
        return "shell";
    }

    @Override
    public Set<String> keys() {
        return Set.of("command", "cwd", "env");
    }

    @Override
    public void check(YamlNode task) {
        if (task.get("command").text().isBlank()) {
            throw task.get("command").error("'command' is empty");
        }
        task.get("cwd").optional(node -> node.as(Path::of));
        task.get("env").entries().forEach((name, value) -> {
            if (!name.matches("[A-Za-z_]\\w*")) {
                throw value.error("'" + name + "' is not a name for an environment variable");
            }
            ValueReference.check(value);
        });
    }

    @Override
    public Outcome run(TaskContext context) throws IOException, InterruptedException {
        YamlNode task = context.task();
        Path folder = TaskFolders.base(context.home())
                .resolve(task.get("cwd").optional(YamlNode::text).orElse(""));
        if (!Files.isDirectory(folder)) {
            return Outcome.fail("the working folder " + folder + " does not exist");
        }
        try (ShellValues values = new ShellValues()) {
            Map<String, String> environment = environment(context);
            values.addTo(environment, context);
            return run(context, folder, environment);
        }
    }

    private Outcome run(TaskContext context, Path folder, Map<String, String> environment)
            throws IOException, InterruptedException {
        for (Map.Entry<String, String> variable : environment.entrySet()) {
            if (variable.getValue().indexOf('\0') >= 0) {
                return Outcome.failWithoutRetry(variable.getKey() + " holds a NUL character, which no variable can");
            }
        }
        if (context.task().get("command").text().indexOf('\0') >= 0) {
            return Outcome.failWithoutRetry("the command holds a NUL character");
        }
        Path output = Files.createTempFile("twolane-output-", "");
        try {
            environment.put(PREFIX + "OUTPUT", output.toString());
            int status = shell.run(context.task().get("command").text(), folder, environment, context);
            if (status != 0) {
                return status == SKIP ? Outcome.skip("exit code " + SKIP) : Outcome.fail("exit code " + status);
            }
            return readValues(output, context);
        } finally {
            Files.deleteIfExists(output);
        }
    }

    private Map<String, String> environment(TaskContext context) {
        Map<String, String> environment = new HashMap<>();
        context.task()
                .get("env")
                .entries()
                .forEach((name, value) ->
                        environment.put(name, ValueReference.resolve(value, context, UnaryOperator.identity())));
        return environment;
    }

    private static Outcome readValues(Path output, TaskContext context) throws IOException {
        if (!Files.isRegularFile(output)) {
            return Outcome.success();
        }
        try (InputStream bytes = Files.newInputStream(output)) {
            String text = new String(bytes.readNBytes(MAX_OUTPUT_BYTES), StandardCharsets.UTF_8);
            if (bytes.read() >= 0) {
                return Outcome.fail("$" + PREFIX + "OUTPUT is too long; pass a file's name instead");
            }
            for (String line : text.lines().filter(line -> !line.isBlank()).toList()) {
                String[] parts = line.split("=", 2);
                if (parts.length < 2 || !Ids.isValid(parts[0])) {
                    return Outcome.fail("each line of $" + PREFIX + "OUTPUT must be key=value, not '" + line + "'");
                }
                context.put(parts[0], parts[1]);
            }
        }
        return Outcome.success();
    }
}
