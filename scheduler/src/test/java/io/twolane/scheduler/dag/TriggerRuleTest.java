package io.twolane.scheduler.dag;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.state.TaskState;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TriggerRuleTest {
    private static final Map<Character, TaskState> UPSTREAM = Map.of(
            'S', TaskState.SUCCESS,
            'F', TaskState.FAILED,
            'U', TaskState.UPSTREAM_FAILED,
            'K', TaskState.SKIPPED,
            'R', TaskState.UP_FOR_RETRY);
    private static final Map<TaskState, String> RESULT = Map.of(
            TaskState.SCHEDULED, "go", TaskState.NONE, "..", TaskState.SKIPPED, "sk", TaskState.UPSTREAM_FAILED, "uf");

    /** The states of two upstream tasks, one pair for each column of the table. */
    private static final String PAIRS = "SS SF SU SK FF FU FK UU UK KK SR FR UR KR RR";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            #                             SS SF SU SK FF FU FK UU UK KK SR FR UR KR RR
            ALL_SUCCESS                 | go uf uf sk uf uf uf uf uf sk .. uf uf .. ..
            ALL_FAILED                  | sk sk sk sk go go sk go sk sk sk .. .. sk ..
            ALL_DONE                    | go go go go go go go go go go .. .. .. .. ..
            ALL_DONE_MIN_ONE_SUCCESS    | go go go sk uf uf sk uf sk sk .. .. .. .. ..
            ONE_SUCCESS                 | go go go go uf uf uf uf uf sk go .. .. .. ..
            ONE_FAILED                  | sk go go sk go go go go go sk .. go go .. ..
            ONE_DONE                    | go go go go go go go sk sk sk go go .. .. ..
            NONE_FAILED                 | go uf uf go uf uf uf uf uf go .. uf uf .. ..
            NONE_FAILED_MIN_ONE_SUCCESS | go uf uf go uf uf uf uf uf sk .. uf uf .. ..
            NONE_SKIPPED                | go go go sk go go sk go sk sk .. .. .. sk ..
            ALL_SKIPPED                 | sk sk sk sk sk sk sk sk sk go sk sk sk .. ..
            ALWAYS                      | go go go go go go go go go go go go go go go
            """)
    void eachRuleHasItsTruthTable(TriggerRule rule, String expected) {
        assertThat(Stream.of(PAIRS.split(" "))
                        .map(pair -> rule.decide(List.of(UPSTREAM.get(pair.charAt(0)), UPSTREAM.get(pair.charAt(1)))))
                        .map(RESULT::get)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @EnumSource
    void aTaskWithNothingBeforeItAlwaysRuns(TriggerRule rule) {
        assertThat(rule.decide(List.of())).isEqualTo(TaskState.SCHEDULED);
    }
}
