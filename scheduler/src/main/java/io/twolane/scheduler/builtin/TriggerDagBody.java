package io.twolane.scheduler.builtin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Runs;
import io.twolane.scheduler.control.SchedulerException;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.coverage.DagHistory;
import io.twolane.scheduler.coverage.DataSpan;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.task.Attempt;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Starts a run of another DAG. The run's id follows from the task, so a try that comes after a lost or timed-out one
 * finds the same run. The id moves on only when a try has been recorded as done with its run.
 */
final class TriggerDagBody {
    private static final String FAILED = "the run that it started failed: ";

    private static final String TRIES_DONE = """
            SELECT count(*) FROM scheduler.attempt
            WHERE run = (SELECT id FROM scheduler.run WHERE dag_id = :dag AND run_id = :run)
                AND task_id = :task AND map_index = :index AND (state = 'success' OR starts_with(reason, :failed))
            """;

    private final SchedulerStore store;
    private final TaskContext context;

    TriggerDagBody(SchedulerStore store, TaskContext context) {
        this.store = store;
        this.context = context;
    }

    Outcome run() {
        RunView run;
        try {
            run = start(context.task().get("dag").text());
        } catch (SchedulerException e) {
            return Outcome.fail(String.valueOf(e.getMessage()));
        }
        String name = run.dagId() + " " + run.runId();
        context.log("Started " + name);
        boolean waits = TriggerDag.waits(context.task());
        if (waits && !run.state().isTerminal()) {
            return Outcome.waitFor(PokeInterval.of(context.task(), PokeInterval.LOCAL), "waiting for " + name);
        }
        if (waits && run.state() == RunState.FAILED) {
            return Outcome.fail(FAILED + name + " (" + run.reason() + ")");
        }
        context.put("run_id", run.runId());
        return Outcome.success();
    }

    private RunView start(String dagId) {
        Attempt attempt = context.attempt();
        Runs runs = new Runs(store);
        String runId = "triggered__" + attempt.taskKey() + "_" + (triesDone(attempt) + 1);
        return runs.find(dagId, runId).orElseGet(() -> {
            DataSpan span = store.read(session -> DagHistory.spanOf(session, attempt));
            ObjectNode conf = Json.MAPPER.createObjectNode();
            context.task()
                    .get("conf")
                    .entries()
                    .forEach((key, value) -> conf.set(key, Json.MAPPER.valueToTree(JsonTemplate.fill(value, context))));
            Optional<Dag> other =
                    store.read(session -> DagHistory.find(session, dagId).map(DagHistory::dag));
            other.ifPresent(dag -> dag.paramTypes().convert(conf));
            String note = "Started by the task " + attempt.taskId() + " of " + attempt.dagId() + " " + attempt.runId();
            TriggerRequest request = new TriggerRequest(
                    runId,
                    conf,
                    null,
                    interval(span, other.map(Dag::timetable).orElse(null)),
                    null,
                    "dag:" + attempt.dagId(),
                    note);
            return runs.triggerOnce(dagId, request, span.dated() ? span.day() : null);
        });
    }

    /** A mere date stands for an interval of the other DAG's own, as in a manual run. With null it gets its usual one. */
    private static @Nullable Interval interval(DataSpan span, @Nullable Timetable other) {
        if (!span.dated()) {
            return null;
        }
        return (span.isMoment() && other != null) ? other.startingAt(span.start()) : span.interval();
    }

    private int triesDone(Attempt attempt) {
        return store.read(session -> session.query(TRIES_DONE)
                .bind("dag", attempt.dagId())
                .bind("run", attempt.runId())
                .bind("task", attempt.taskId())
                .bind("index", context.variables().getOrDefault("map_index", -1L))
                .bind("failed", FAILED)
                .mapTo(Integer.class)
                .one());
    }
}
