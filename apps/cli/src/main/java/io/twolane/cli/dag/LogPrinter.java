package io.twolane.cli.dag;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.OutputOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints what is new in the logs of a run's attempts, each time that it is asked. */
final class LogPrinter {
    /** Many programs colour their output. Other control characters are shown, not dropped. */
    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*m");

    private record Attempt(TaskName task, int number) {}

    record Line(String taskId, int mapIndex, int tryNumber, String event) {}

    private final RemoteRun run;
    private final OutputOption output;
    private final boolean headings;
    private final Map<TaskName, Integer> reached = new HashMap<>();
    private final Map<Attempt, String> tokens = new HashMap<>();
    private final Set<Attempt> finished = new HashSet<>();
    private @Nullable Attempt last;

    LogPrinter(RemoteRun run, OutputOption output, boolean headings) {
        this.run = run;
        this.output = output;
        this.headings = headings;
    }

    /** Starts with the attempt that was the latest when the task was first seen, and skips none after it. */
    void printUpTo(TaskName task, int latest) {
        for (int number = Math.max(1, reached.getOrDefault(task, latest)); number <= latest; number++) {
            print(task, number);
        }
        reached.put(task, latest);
    }

    void print(TaskName task, int number) {
        Attempt attempt = new Attempt(task, number);
        boolean more = !finished.contains(attempt);
        while (more && !output.isClosed()) {
            String token = tokens.get(attempt);
            JsonNode page = run.api()
                    .poll(run.path()
                            + ApiClient.path(
                                    "/taskInstances/%s/logs/%s?map_index=%s", task.id(), number, task.mapIndex())
                            + (token == null ? "" : ApiClient.path("&token=%s", token)));
            page.path("content")
                    .forEach(entry -> line(attempt, entry.path("event").asText()));
            if (page.hasNonNull("continuation_token")) {
                tokens.put(attempt, page.path("continuation_token").asText());
            } else {
                finished.add(attempt);
            }
            more = !finished.contains(attempt) && !page.path("content").isEmpty();
        }
    }

    void sayIfEmpty() {
        if (last == null) {
            output.note("Nothing has been logged in " + run.id() + ".");
        }
    }

    private void line(Attempt attempt, String event) {
        output.result(new Line(attempt.task().id(), attempt.task().mapIndex(), attempt.number(), event), () -> {
            if (!attempt.equals(last)
                    && (headings || last != null || attempt.task().isItem())) {
                output.line("==> " + attempt.task() + ", try " + attempt.number() + " <==");
            }
            output.line(COLOUR.matcher(event).replaceAll(""));
        });
        last = attempt;
    }
}
