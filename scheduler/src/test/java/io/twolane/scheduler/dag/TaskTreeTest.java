package io.twolane.scheduler.dag;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskTreeTest {
    private static final TaskGraph NESTED = graph("""
            default_args: {retries: 1, pool: outer}
            tasks:
              report: {type: noop, after: load}
              fetch: {type: noop}
              load:
                after: fetch
                default_args: {retries: 2}
                tasks:
                  lone: {type: noop}
                  fetch: {type: noop, after: fetch}
                  clean:
                    after: fetch
                    tasks: {a: {type: noop}, b: {type: noop, after: a}}
                  tidy: {type: noop, after: clean, teardown: true}
              audit: {type: noop, after: load.clean.a}
            """, OwnKeys.NONE);

    @Test
    void aGroupStandsForItsFirstAndLastTasksAndTheNearestNameWins() {
        assertThat(NESTED.tasks().stream().collect(Collectors.toMap(Task::id, Task::after)))
                .isEqualTo(Map.of(
                        "fetch", List.of(),
                        "load.lone", List.of("fetch"),
                        "load.fetch", List.of("fetch"),
                        "load.clean.a", List.of("load.fetch"),
                        "load.clean.b", List.of("load.clean.a"),
                        "load.tidy", List.of("load.clean.b"),
                        "report", List.of("load.lone", "load.clean.b"),
                        "audit", List.of("load.clean.a")));
        assertThat(NESTED.groups())
                .containsExactly(new TaskGroup("load", null, null), new TaskGroup("load.clean", "load", null));
    }

    @Test
    void aGroupsDefaultsLieOverThoseAroundIt() {
        Task task = NESTED.task("load.clean.a");

        assertThat(List.of(task.group(), task.retries().count(), task.pool()))
                .containsExactly("load.clean", 2, "outer");
        assertThat(NESTED.task("audit").retries().count()).isEqualTo(1);
    }

    @Test
    void aStoredVersionLeavesTheSameKeysToItsPlugIns() {
        String yaml = "tasks: {a: {type: mine, when: 'at noon!'}, b: {type: noop, when: param_go}}";
        List<String> own = graph(yaml, (type, key) -> type.equals("mine")).ownKeys();

        TaskGraph stored = graph(yaml, OwnKeys.stored(own));

        assertThat(stored.task("a").flow().when()).isNull();
        assertThat(stored.task("b").flow().when().text()).isEqualTo("param_go");
        assertThat(graph("tasks: {a: {type: mine, for_each: row}}", OwnKeys.stored(null))
                        .task("a")
                        .isMapped())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            g: {tasks: {a: {type: noop, after: g}}}                     | one is inside the other
            g: {tasks: {a: {type: noop}}}, g.a: {type: noop}            | there is already a task or group 'g.a'
            g: {tasks: {}}                                              | must hold at least one task
            g: {retries: 1, tasks: {a: {type: noop}}}                   | unknown key 'retries'
            g: {after: b, tasks: {a: {type: noop}}}, b: {type: noop, after: g} | tasks form a cycle
            a: {type: noop}, b: {type: noop, for_each: value_a_sites}   | no task before 'b' can pass on value_a_sites
            a: {type: noop, for_each: sites}                            | must be a list, or the name of one
            a: {type: noop, for_each: [1, 2], max_items: 1}             | has 2 items, and max_items is 1
            a: {type: noop, max_active_items: 1}                        | applies only to a task with 'for_each'
            a: {type: noop, on_failure_fail_dagrun: true}               | applies only to a task with 'teardown: true'
            """)
    void aFaultIsNamed(String tasks, String error) {
        assertThatThrownBy(() -> graph("tasks: {" + tasks + "}", OwnKeys.NONE))
                .hasMessageStartingWith("a.yaml:1")
                .hasMessageContaining(error);
    }

    static TaskGraph graph(String yaml, OwnKeys ownKeys) {
        return DagParser.parse(new DagSource("a.yaml", yaml), ownKeys).graph();
    }
}
