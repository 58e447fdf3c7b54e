package io.twolane.scheduler.builtin;

import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import io.twolane.scheduler.coverage.Coverage;
import io.twolane.scheduler.coverage.CoveringRun;
import io.twolane.scheduler.coverage.DagHistory;
import io.twolane.scheduler.coverage.DataSpan;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.value.DateExpression;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Looks whether another DAG, or one of its tasks, has succeeded for the interval of this run. */
final class WaitForDagBody {
    private static final String TASK_STATES =
            "SELECT run, state FROM scheduler.task WHERE run = ANY(:runs) AND map_index = -1 AND task_id = :task";

    private final StoreSession session;
    private final TaskContext context;
    private final String dagId;
    private final Optional<String> taskId;

    WaitForDagBody(StoreSession session, TaskContext context) {
        this.session = session;
        this.context = context;
        this.dagId = context.task().get("dag").text();
        this.taskId = context.task().get("task").optional(YamlNode::text);
    }

    Outcome look() {
        YamlNode task = context.task();
        DagHistory other = DagHistory.find(session, dagId)
                .orElseThrow(() -> task.get("dag").error("there is no DAG '" + dagId + "'"));
        if (taskId.isPresent() && !other.dag().graph().has(taskId.get())) {
            List<String> known =
                    other.dag().graph().tasks().stream().map(Task::id).toList();
            throw task.get("task")
                    .error(dagId + " has no task '" + taskId.get() + "'; " + Suggestions.hint(taskId.get(), known));
        }
        Optional<DateExpression> offset = WaitForDag.offset(task);
        if (dagId.equals(context.attempt().dagId()) && offset.isEmpty() && taskId.isEmpty()) {
            return Outcome.failWithoutRetry("a run cannot wait for itself; an 'offset' names an earlier interval");
        }
        DataSpan own = DagHistory.spanOf(session, context.attempt());
        Coverage coverage = cover(
                other, offset.map(steps -> own.shifted(steps, context.zone())).orElse(own));
        if (!coverage.isWhole()) {
            return notYet(coverage);
        }
        coverage.runs().forEach(run -> context.log("Succeeded: " + dagId + " " + run.runId()));
        context.put("run_id", coverage.runs().get(coverage.runs().size() - 1).runId());
        return Outcome.success();
    }

    /** A run with no date waits for what a manual run of the other DAG would cover, or else for its latest run. */
    private Coverage cover(DagHistory other, DataSpan wanted) {
        if (wanted.dated()) {
            return other.cover(wanted, this::judged);
        }
        Optional<Timetable> pace = other.pace();
        if (pace.isPresent()) {
            return other.cover(
                    DataSpan.of(pace.get().latest(wanted.start()), pace.get().zone()), this::judged);
        }
        Coverage same = other.cover(wanted, this::judged);
        return same.isWhole() || same.pending() != null
                ? same
                : Coverage.ofOne(
                        judged(other.latest().stream().toList()).stream().findFirst(), "any date");
    }

    private Outcome notYet(Coverage coverage) {
        CoveringRun pending = coverage.pending();
        boolean failed = pending != null && pending.state() == RunState.FAILED;
        String why = taskId.isPresent() && pending != null
                ? "its task " + taskId.get() + (failed ? " did not succeed" : " has not ended") + " in the run "
                        + pending.runId()
                : coverage.shortfall();
        return switch (failed ? WaitForDag.ifFailed(context.task()) : WaitForDag.IfFailed.WAIT) {
            case WAIT ->
                Outcome.waitFor(
                        PokeInterval.of(context.task(), PokeInterval.LOCAL), "waiting for " + dagId + ": " + why);
            case FAIL -> Outcome.fail(dagId + ": " + why);
            case SKIP -> Outcome.skip(dagId + ": " + why);
        };
    }

    /** Where one task is waited for, its state stands for that of its run. */
    private List<CoveringRun> judged(List<CoveringRun> runs) {
        if (taskId.isEmpty()) {
            return runs;
        }
        Map<Long, TaskState> states = session.query(TASK_STATES)
                .bindArray(
                        "runs", Long.class, runs.stream().map(CoveringRun::key).toList())
                .bind("task", taskId.get())
                .map(ResultRow.mapper(row -> Map.entry(row.whole("run"), row.word("state", TaskState.class))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        return runs.stream()
                .map(run -> run.withState(asRunState(states.getOrDefault(run.key(), TaskState.REMOVED))))
                .toList();
    }

    private static RunState asRunState(TaskState state) {
        if (state == TaskState.SUCCESS) {
            return RunState.SUCCESS;
        }
        return state.isTerminal() ? RunState.FAILED : RunState.RUNNING;
    }
}
