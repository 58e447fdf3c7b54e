package io.twolane.scheduler;

import static io.twolane.scheduler.state.TaskState.FAILED;
import static io.twolane.scheduler.state.TaskState.SUCCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TaskView;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ItemValuesIT extends SharedCluster {
    @Test
    void anItemThatNamesAValueTooLongForItFailsInsteadOfFindingItEmpty() {
        RunView run = cluster.run("long", """
                tasks:
                  list: {type: shell, command: 'printf "all=[\\"%09000d\\",\\"%09000d\\"]" 1 2 > "$TWOLANE_OUTPUT"'}
                  plain: {type: noop, after: list, for_each: value_list_all}
                  shell: {type: shell, after: list, for_each: [1], command: 'echo "$TWOLANE_VALUE_LIST_ALL"'}
                  asks: {type: noop, after: list, for_each: [1], when: value_list_all is set}
                """);

        assertThat(cluster.states(run))
                .isEqualTo(Map.of("list", SUCCESS, "plain", SUCCESS, "shell", FAILED, "asks", FAILED));
        assertThat(firstItem(run, "shell").reason()).startsWith("value_list_all has more than 16384 characters");
    }

    @Test
    void aSensitiveFieldOfAnItemIsMaskedInItsLog() {
        RunView run = cluster.run("fields", """
                tasks:
                  each: {type: shell, for_each: [{site: north, token: hush-hush}], command: 'echo "$TWOLANE_ITEM"'}
                """);

        assertThat(scheduler.logs().readAll(firstItem(run, "each"), 1, 0).text())
                .contains("north")
                .doesNotContain("hush-hush");
    }

    private TaskView firstItem(RunView run, String task) {
        return scheduler.tasks().get(run.dagId(), run.runId(), task, 0);
    }
}
