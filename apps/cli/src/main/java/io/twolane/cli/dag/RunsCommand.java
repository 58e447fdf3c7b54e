package io.twolane.cli.dag;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.twolane.cli.CommandFailure;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.OutputOption;
import io.twolane.cli.api.ServerOption;
import io.twolane.cli.api.TerminalText;
import io.twolane.cli.api.TextTable;
import io.twolane.database.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code twolane runs}. */
@Command(name = "runs", description = "List runs, newest first, or the tasks of one run.")
public final class RunsCommand implements Runnable {
    /** Airflow's name for every DAG. */
    private static final String ANY_DAG = "~";

    @Parameters(index = "0", arity = "0..1", paramLabel = "DAG", description = "Default: every DAG.")
    private String dag = ANY_DAG;

    @Parameters(index = "1", arity = "0..1", paramLabel = "RUN", description = "List this run's tasks.")
    private @Nullable String run;

    @Option(
            names = "--state",
            paramLabel = "STATE",
            description = "Only runs that are queued, running, success or failed.")
    private @Nullable String state;

    @Option(names = "--limit", paramLabel = "N", description = "The most runs to list. Default: 20.")
    private int limit = 20;

    @Mixin
    private ServerOption server = new ServerOption();

    @Mixin
    private OutputOption output = new OutputOption();

    @Override
    public void run() {
        if (limit < 1) {
            throw new CommandFailure("--limit must be 1 or more");
        }
        if (run == null) {
            runs(server.connect());
        } else {
            tasks(new RemoteRun(server.connect(), dag, run));
        }
    }

    private void runs(ApiClient api) {
        String path = ApiClient.path("/api/v2/dags/%s/dagRuns?order_by=-run_after", dag)
                + (state == null ? "" : ApiClient.path("&state=%s", state));
        ArrayNode runs = api.collect(path, "dag_runs", limit);
        TextTable table = new TextTable()
                .text("DAG", "dag_id")
                .text("RUN", "dag_run_id")
                .text("STATE", "state")
                .time("STARTED", "start_date")
                .number("TOOK", row -> TerminalText.seconds(row.path("duration")));
        output.table(runs, table, "No runs. Start one with: twolane dags trigger DAG");
        if (runs.size() == limit && !output.isJson()) {
            output.note("These are the newest " + limit + "; --limit shows more.");
        }
    }

    private void tasks(RemoteRun of) {
        TextTable table = new TextTable()
                .column(
                        "TASK",
                        row -> TaskName.of(row)
                                + (row.hasNonNull("rendered_map_index")
                                        ? " " + TerminalText.plain(row.path("rendered_map_index"))
                                        : ""))
                .text("STATE", "state")
                .count("TRIES", "try_number")
                .time("STARTED", "start_date")
                .number("TOOK", row -> TerminalText.seconds(row.path("duration")))
                .text("REASON", "reason");
        output.table(Json.MAPPER.createArrayNode().addAll(of.tasks("")), table, "The run has no tasks.");
    }
}
