package io.twolane.scheduler.dag;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunProgressTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            teardown: true                               | FAILED  | SUCCESS | FAILED
            trigger_rule: all_done                       | FAILED  | SUCCESS | SUCCESS
            teardown: true                               | SUCCESS | FAILED  | SUCCESS
            teardown: true, on_failure_fail_dagrun: true | SUCCESS | FAILED  | FAILED
            teardown: true, on_failure_fail_dagrun: true | FAILED  | SUCCESS | FAILED
            """)
    void aTeardownTaskDecidesItsRunOnlyWhenItAsksTo(String keys, TaskState a, TaskState b, RunState run) {
        assertThat(progress(
                                "a: {type: noop}, b: {type: noop, after: a, " + keys + "}",
                                Map.of("a", TaskStanding.of(a), "b", TaskStanding.of(b)))
                        .state())
                .isEqualTo(run);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            trigger_rule: all_success                   | SUCCESS RUNNING | NONE
            trigger_rule: all_success                   | FAILED RUNNING  | UPSTREAM_FAILED
            trigger_rule: all_success                   | SUCCESS SKIPPED | SKIPPED
            trigger_rule: none_failed                   | SUCCESS SKIPPED | SCHEDULED
            trigger_rule: all_failed                    | SUCCESS FAILED  | SKIPPED
            trigger_rule: one_success                   | SUCCESS RUNNING | SCHEDULED
            trigger_rule: all_done_min_one_success      | SUCCESS FAILED  | SCHEDULED
            teardown: true, trigger_rule: one_failed    | FAILED RUNNING  | NONE
            for_each: value_a_x, trigger_rule: always   | SUCCESS RUNNING | NONE
            for_each: value_a_x, trigger_rule: all_done | SUCCESS FAILED  | SCHEDULED
            for_each: value_a_x, trigger_rule: all_done | FAILED          | UPSTREAM_FAILED
            for_each: value_a_x, trigger_rule: all_done | SKIPPED         | SKIPPED
            """)
    void eachItemCountsForTheTaskAfterIt(String keys, String items, TaskState move) {
        Set<TaskState> states =
                Stream.of(items.split(" ")).map(TaskState::valueOf).collect(Collectors.toSet());
        TaskStanding mapped = new TaskStanding(TaskState.RUNNING, states, false, true);

        RunProgress progress = progress(
                "a: {type: noop, for_each: [1, 2]}, b: {type: noop, after: a, " + keys + "}",
                Map.of("a", mapped.in(mapped.ofItems())));

        assertThat(progress.moves().getOrDefault("b", TaskState.NONE)).isEqualTo(move);
    }

    private static RunProgress progress(String tasks, Map<String, TaskStanding> standings) {
        return RunProgress.of(TaskTreeTest.graph("tasks: {" + tasks + "}", OwnKeys.NONE), standings);
    }
}
