package io.twolane.cli.dag;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.OutputOption;
import io.twolane.cli.api.ProgressBar;
import io.twolane.cli.api.TerminalText;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** One run of a DAG, seen through the API. */
public record RemoteRun(ApiClient api, String dag, String id) {
    /** The filter for the tasks that have not ended. */
    static final String UNFINISHED =
            "&state=none&state=scheduled&state=running&state=up_for_retry&state=up_for_reschedule";

    private static final int PAGE = 5_000;
    private static final int MAX_EXPLAINED = 20;
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Set<String> ENDED = Set.of("success", "failed");

    public static RemoteRun trigger(ApiClient api, String dag, Map<String, ?> body) {
        return of(api, api.post(ApiClient.path("/api/v2/dags/%s/dagRuns", dag), body));
    }

    /** From any answer that has a {@code dag_id} and a {@code dag_run_id}. */
    public static RemoteRun of(ApiClient api, JsonNode run) {
        return new RemoteRun(
                api, run.path("dag_id").asText(), run.path("dag_run_id").asText());
    }

    public static boolean succeeded(JsonNode run) {
        return run.path("state").asText().equals("success");
    }

    static boolean hasEnded(JsonNode run) {
        return ENDED.contains(run.path("state").asText());
    }

    static void pause() {
        LockSupport.parkNanos(POLL.toNanos());
    }

    /** Waits for the end with a progress bar, says why each failed task failed, and gives the run. */
    public JsonNode await(OutputOption output) {
        JsonNode run = get();
        TaskProgress progress = new TaskProgress(this, output::noteInPlaceOfBar);
        try (ProgressBar bar = output.progress()) {
            while (!hasEnded(run)) {
                show(bar, run, progress);
                pause();
                run = get();
            }
        }
        if (!succeeded(run)) {
            explain(run, output);
        }
        return run;
    }

    JsonNode get() {
        return api.poll(path());
    }

    String path() {
        return ApiClient.path("/api/v2/dags/%s/dagRuns/%s", dag, id);
    }

    /** All the tasks and items that pass the filters, which are query parameters, each with an ampersand before it. */
    List<JsonNode> tasks(String filters) {
        List<JsonNode> tasks = new ArrayList<>();
        JsonNode page;
        do {
            page = page(PAGE, filters + "&offset=" + tasks.size());
            page.path("task_instances").forEach(tasks::add);
        } while (!page.path("task_instances").isEmpty()
                && tasks.size() < page.path("total_entries").asInt());
        return tasks;
    }

    int count(String filters) {
        return page(0, filters).path("total_entries").asInt();
    }

    private JsonNode page(int limit, String filters) {
        return api.poll(path() + "/taskInstances?limit=" + limit + filters);
    }

    /** Counts on the server, since a run can have thousands of items. */
    private void show(ProgressBar bar, JsonNode run, TaskProgress progress) {
        List<JsonNode> running = tasks("&state=running");
        String names = running.stream()
                .map(task -> task.path("task_id").asText())
                .distinct()
                .collect(Collectors.joining(", "));
        int all = count("");
        int ended = Math.max(0, all - count(UNFINISHED));
        String idle = run.path("state").asText().equals("queued") ? "waiting for its turn" : "waiting";
        String counts = running.stream().map(TaskName::of).anyMatch(TaskName::isItem)
                ? String.format(Locale.ROOT, " (%,d of %,d done)", ended, all)
                : "";
        bar.show(
                (double) ended / Math.max(1, all),
                progress.of(running).orElse(dag + ": " + (running.isEmpty() ? idle : names + counts)));
    }

    private void explain(JsonNode run, OutputOption output) {
        if (run.hasNonNull("reason")) {
            output.note("The run failed: " + run.path("reason").asText());
        }
        JsonNode failed = page(MAX_EXPLAINED, "&state=failed");
        for (JsonNode task : failed.path("task_instances")) {
            output.note("The task " + TaskName.of(task) + " failed: " + TerminalText.plain(task.path("reason")));
        }
        int more = failed.path("total_entries").asInt() - MAX_EXPLAINED;
        if (more > 0) {
            output.note(String.format(Locale.ROOT, "So did %,d more. See: twolane runs %s '%s'", more, dag, id));
        }
        output.note("See: twolane logs " + dag + " --run '" + id + "'");
    }
}
