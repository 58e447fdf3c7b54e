package io.twolane.server.console;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.DagStanding;
import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.state.TaskState;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says why DAGs are failing. */
final class FailingDags {
    private static final List<String> TO_BLAME = List.of(TaskState.FAILED.word(), TaskState.UP_FOR_RETRY.word());

    /**
     * The first failure of a run.
     *
     * @param taskId null when no task is to blame, as after a run's time limit
     * @param mapIndex null unless an item of a mapped task is to blame
     */
    record Failure(
            String dagId,
            String dagRunId,
            @Nullable String taskId,
            @Nullable Integer mapIndex,
            String state,
            @Nullable String reason,
            Instant time,
            String timezone) {}

    private final Scheduler scheduler;

    FailingDags(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    List<Failure> latest(List<DagStanding> all, int count) {
        return all.stream()
                .filter(DagStanding::failing)
                .sorted(Comparator.comparing((DagStanding each) -> Objects.requireNonNull(each.lastRunAfter()))
                        .reversed())
                .limit(count)
                .flatMap(this::explain)
                .toList();
    }

    /** Gives nothing for a run that has just been deleted. */
    private Stream<Failure> explain(DagStanding standing) {
        Selection ofRun = Selection.ALL
                .where("dag_id", standing.dag().id())
                .where("run_id", Objects.requireNonNull(standing.failingRunId()));
        Optional<TaskView> task =
                scheduler
                        .tasks()
                        .list(ofRun.where("state", FilterOperator.ONE_OF, TO_BLAME)
                                .page(1, 0))
                        .items()
                        .stream()
                        .findFirst();
        return scheduler.runs().list(ofRun).items().stream().map(run -> failure(run, task));
    }

    private static Failure failure(RunView run, Optional<TaskView> task) {
        return new Failure(
                run.dagId(),
                run.runId(),
                task.map(TaskView::taskId).orElse(null),
                task.map(TaskView::mapIndex).filter(index -> index >= 0).orElse(null),
                task.map(TaskView::state).orElse(TaskState.FAILED).word(),
                task.map(TaskView::reason).orElse(run.reason()),
                task.map(TaskView::endedAt).orElse(Objects.requireNonNullElse(run.endedAt(), run.runAfter())),
                run.version().dag().zone().getId());
    }
}
