package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.control.TaskChoice;
import io.twolane.scheduler.control.TaskView;
import io.twolane.scheduler.state.TaskState;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Clears, marks and stops a run at random while two workers run it. No order of these may leave it stuck. */
class OverrulingPropertyIT extends SharedCluster {
    private static final long SEED = Long.getLong("twolane.seed", 18);
    private static final int ROUNDS = Integer.getInteger("twolane.rounds", 15);
    private static final List<String> TASKS = List.of("first", "each", "more", "last", "tidy", "tidy_each");
    private static final List<TaskState> MARKS = List.of(TaskState.SUCCESS, TaskState.FAILED, TaskState.SKIPPED);

    private final Random random = new Random(SEED);

    @Test
    void theRunAlwaysEndsWithAllItsItemsAndSucceedsWhenCleared() {
        cluster.worker(2);
        RunView run = cluster.run("shaken", """
                max_active_tasks: 3
                tasks:
                  first: {type: noop}
                  each: {type: shell, command: 'echo n=1 > "$TWOLANE_OUTPUT"', after: first, for_each: [1, 2, 3]}
                  more: {type: noop, after: each, for_each: value_each_n, max_active_items: 1, trigger_rule: all_done}
                  last: {type: noop, after: more}
                  tidy: {type: noop, after: last, teardown: true}
                  tidy_each: {type: noop, after: tidy, teardown: true, for_each: [1, 2]}
                """);
        for (int round = 0; round < ROUNDS; round++) {
            StringBuilder steps = new StringBuilder("seed " + SEED + ", round " + round + ":");
            for (int step = 0; step < 4; step++) {
                steps.append(' ').append(overrule(run));
            }

            await().alias(steps.toString())
                    .until(() -> cluster.current(run).state().isTerminal());
            assertThat(instances(run))
                    .as("%s", steps)
                    .allMatch(task -> task.state().isTerminal());
        }

        scheduler.tasks().clear("shaken", List.of(run.runId()), TaskChoice.all(), false, "ada");

        cluster.awaitSuccess(run);
        assertThat(instances(run)).hasSize(11).allMatch(task -> task.state() == TaskState.SUCCESS);
    }

    private String overrule(RunView run) {
        String task = TASKS.get(random.nextInt(TASKS.size()));
        int index = random.nextBoolean() && (task.contains("each") || task.equals("more")) ? random.nextInt(2) : -1;
        TaskChoice one = TaskChoice.ofItem(task, index);
        List<String> runs = List.of(run.runId());
        int kind = random.nextInt(9);
        switch (kind) {
            case 0 -> scheduler.runs().cancel("shaken", run.runId(), "ada");
            case 1 -> scheduler.runs().markSuccess("shaken", run.runId(), "ada");
            case 2 -> scheduler.runs().reopen("shaken", run.runId());
            case 3, 4 -> scheduler.tasks().mark("shaken", runs, one, MARKS.get(random.nextInt(3)), "ada");
            case 5 -> scheduler.tasks().clear("shaken", runs, TaskChoice.all().onlyFailed(), true, "ada");
            case 6 -> scheduler.tasks().clear("shaken", runs, one, false, "ada");
            default -> scheduler.tasks().clear("shaken", runs, one.withDownstream(), false, "ada");
        }
        return kind + ":" + task + "[" + index + "]";
    }

    private List<TaskView> instances(RunView run) {
        return scheduler
                .tasks()
                .list(Selection.ALL.where("dag_id", run.dagId()))
                .items();
    }
}
