package io.twolane.cli.dag;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.cli.CommandFailure;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.OutputOption;
import io.twolane.cli.api.ServerOption;
import io.twolane.config.Suggestions;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code twolane logs}. */
@Command(name = "logs", description = "Print the logs of a run's tasks.")
public final class LogsCommand implements Callable<Integer> {
    /** A change can become visible a little after the time that it bears. */
    private static final Duration COMMIT_DELAY = Duration.ofSeconds(1);

    @Parameters(index = "0", paramLabel = "DAG")
    private String dag = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "TASK", description = "Default: every task.")
    private @Nullable String task;

    @Option(names = "--run", paramLabel = "ID", description = "Default: the DAG's newest run.")
    private @Nullable String runId;

    @Option(
            names = "--item",
            paramLabel = "N",
            description = "Which item of a mapped task, from 0. Default: every item.")
    private @Nullable Integer item;

    @Option(names = "--try", paramLabel = "N", description = "Which attempt, from 1. Default: the latest.")
    private @Nullable Integer attempt;

    @Option(
            names = {"-f", "--follow"},
            description = "Go on until the run or the task ends, and exit 1 if it fails.")
    private boolean follow;

    @Mixin
    private ServerOption server = new ServerOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Override
    public Integer call() {
        if ((attempt != null || item != null) && task == null) {
            throw new CommandFailure((attempt == null ? "--item" : "--try") + " needs a TASK");
        }
        ApiClient api = server.connect();
        RemoteRun run = runId == null ? newest(api) : new RemoteRun(api, dag, runId);
        LogPrinter printer = new LogPrinter(run, output, task == null);
        String chosen =
                (task == null ? "" : ApiClient.path("&task_id=%s", task)) + (item == null ? "" : "&map_index=" + item);
        requireTask(run);
        String changedSince = "";
        // The states are read before the logs, so that nothing written before the end is missed.
        while (follow && !output.isClosed() && !hasEnded(run, chosen)) {
            List<JsonNode> changed = run.tasks(chosen + changedSince);
            changedSince = sinceLastEnd(changed).orElse(changedSince);
            print(printer, changed);
            print(printer, run.tasks(chosen + "&state=running"));
            RemoteRun.pause();
        }
        JsonNode state = run.get();
        List<JsonNode> tasks = run.tasks(chosen);
        if (item != null && tasks.isEmpty() && !output.isClosed()) {
            throw new CommandFailure("the task '" + task + "' has no item " + item);
        }
        print(printer, tasks);
        printer.sayIfEmpty();
        boolean failed = (task == null ? List.of(state) : tasks)
                .stream().anyMatch(one -> one.path("state").asText().endsWith("failed"));
        return follow && !output.isClosed() && failed ? 1 : 0;
    }

    /** An item that the task does not have yet is waited for. */
    private boolean hasEnded(RemoteRun run, String chosen) {
        return RemoteRun.hasEnded(run.get())
                || (task != null && run.count(chosen) > 0 && run.count(chosen + RemoteRun.UNFINISHED) == 0);
    }

    /** In the order in which they started. */
    private void print(LogPrinter printer, List<JsonNode> tasks) {
        List<JsonNode> sorted = tasks.stream()
                .sorted(Comparator.comparing(one -> time(one, "start_date").orElse(Instant.MAX)))
                .toList();
        for (JsonNode one : sorted) {
            TaskName name = TaskName.of(one);
            int latest = one.path("try_number").asInt();
            if (attempt == null) {
                printer.printUpTo(name, latest);
            } else if (attempt <= latest || !name.isItem() || item != null) {
                printer.print(name, attempt);
            }
        }
    }

    private RemoteRun newest(ApiClient api) {
        JsonNode runs = api.collect(ApiClient.path("/api/v2/dags/%s/dagRuns?order_by=-run_after", dag), "dag_runs", 1);
        if (runs.isEmpty()) {
            throw new CommandFailure(dag + " has not run yet");
        }
        return RemoteRun.of(api, runs.get(0));
    }

    private void requireTask(RemoteRun run) {
        if (task != null && run.count(ApiClient.path("&task_id=%s", task)) == 0) {
            List<String> known = run.tasks("&map_index=-1&map_index=0").stream()
                    .map(one -> one.path("task_id").asText())
                    .toList();
            throw new CommandFailure("the run has no task '" + task + "'; " + Suggestions.hint(task, known));
        }
    }

    /** A filter that spares following a long run from reading all its items each time. The last reading has none. */
    private static Optional<String> sinceLastEnd(List<JsonNode> tasks) {
        return tasks.stream()
                .flatMap(one -> time(one, "end_date").stream())
                .max(Comparator.naturalOrder())
                .map(last -> ApiClient.path("&updated_at_gte=%s", last.minus(COMMIT_DELAY)));
    }

    private static Optional<Instant> time(JsonNode task, String field) {
        return task.hasNonNull(field)
                ? Optional.of(OffsetDateTime.parse(task.path(field).asText()).toInstant())
                : Optional.empty();
    }
}
