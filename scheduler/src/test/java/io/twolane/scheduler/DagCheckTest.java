package io.twolane.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.config.Home;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.scheduler.dag.LoadedDags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DagCheckTest {
    private static final String TASKS = "tasks: {a: {type: noop}}\n";

    @TempDir
    Path home;

    /** A semicolon stands for a line end. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                      | 1: 'tasks' must hold at least one task
            tasks: {a: {type: noop}};shedule: '@daily'              | 2: unknown key 'shedule'; did you mean 'schedule'?
            tasks:;  a: {type: noop, retrys: 1}                     | 2: unknown key 'retrys'; did you mean 'retries'?
            tasks:;  a: {type: python}                              | 2: unknown task type 'python'
            tasks:;  a: {type: shell}                               | 2: 'command' is required
            tasks:;  fetch: {type: noop};  b: {type: noop, after: fech} | 3: task 'b' comes after unknown task 'fech'; did you mean 'fetch'?
            tasks:;  z: {type: noop, after: a};  a: {type: noop, after: b};  b: {type: noop, after: a} | 3: tasks form a cycle: a after b after a
            tasks:;  a b: {type: noop}                              | 2: the name 'a b' must
            tasks: {a: {type: noop}};schedule: 0 25 * * *           | 2: schedule: the hour must be from 0 to 23
            tasks: {a: {type: noop}};schedule: 10ms                 | 2: schedule: an interval must be at least 1s
            tasks: {a: {type: noop}};schedule: {after: bad}         | 2: DAGs form a cycle
            tasks: {a: {type: noop}};timezone: Mars/Olympus         | 2: 'timezone' must be a time zone
            tasks: {a: {type: noop}};start_date: 2024-02-30         | 2: 'start_date' is not a valid date
            tasks: {a: {type: noop}};on_failure: {webhook: 'ftp://x'} | 2: 'webhook' must be an http
            tasks: {a: {type: noop, on_retry: {email: 'a@b, c@d'}}} | 1: 'a@b, c@d' is not an e-mail address
            tasks: {a: {type: noop}};on_success: {slak: x}          | 2: unknown key 'slak'; did you mean 'slack'?
            service: true;tasks: {a: {type: noop, retries: 3}}      | 2: a service's tasks always run
            tasks: {a: {type: http, url: 'http://${param_host}/'}}  | 1: a run's values may fill in the path
            tasks: {a: {type: sql, connection: c, sql: 'SELECT :day'}} | 1: unknown value 'day'
            tasks: {a: {type: wait_for_file, path: 's3://in/a'}}    | 1: 'path' must be a path on the worker's disk
            tasks: {a: {type: wait_for_file, path: 'in/*/a.csv'}}   | 1: only the last part
            tasks: {a: {type: http, url: 'http://a_b:port/'}}       | 1: url: the URL must start
            tasks: {a: {type: http, url: 'http://a/', headers: {Host: b}}} | 1: the header cannot be sent
            tasks: {a: {type: wait_for_file, path: 'in/[a'}}        | 1: path:
            tasks: {a: {type: noop}};param_types: {n: int}          | 2: unknown type 'int'
            tasks: {a: {type: noop}};params: {n: 0};param_types: {n: {type: integer, min: 1}} | 2: the default of 'n' must be at least 1
            tasks: {a: {type: noop}};schedule: 1h;param_types: {n: integer} | 3: 'n' needs a default in 'params'
            tasks: {a: {type: noop}};param_types: {n: {default: a}} | 2: the default of 'n' goes in 'params'
            tasks: {a: {type: noop}};dates: {d: dss - 1d}           | 2: d: 'dss' is no date of a run
            tasks: {a: {type: noop}};variables: [a.b, A_B]          | 2: 'a.b' and 'A_B' would both be the value var_a_b
            tasks: {a: {type: shell, command: x, env: {D: '${ds:%Y}'}}} | 1: D: write the pattern in letters
            tasks: {a: {type: noop}};deadline: 2h                   | 2: a deadline needs somebody to tell
            tasks: {a: {type: noop}};deadline: 25:00;on_failure: {connection: c} | 2: 'deadline' must be a duration
            tasks: {a: {type: noop}};schedule: {after: good, after_all: good} | 2: give either 'after' or 'after_all'
            tasks: {a: {type: wait_for_dag, dag: good, offset: 1d}} | 1: 'offset' must have a sign
            tasks: {a: {type: sql, connection: c, sql: a, sql_file: b}} | 1: give either 'sql' or 'sql_file'
            """)
    void aFaultIsNamedWithItsFileAndLine(String yaml, String error) throws IOException {
        write("dags/bad.yaml", yaml.replace(';', '\n'));
        write("dags/good.yaml", TASKS);

        LoadedDags loaded = check();

        assertThat(loaded.errors()).singleElement().asString().startsWith("dags/bad.yaml:" + error);
        assertThat(loaded.dags()).extracting(Dag::id).containsExactly("good");
    }

    @Test
    void aHostMayHaveAnUnderscore() throws IOException {
        write(
                "dags/compose.yaml",
                "on_failure: {webhook: 'http://my_chat/'}\ntasks: {a: {type: http, url: 'http://my_api:8080/${ds}'}}");

        assertThat(check().errors()).isEmpty();
    }

    @Test
    void aCopyOfAFileDoesNotTakeItsDagOver() throws IOException {
        write("dags/export.yaml", "dag_id: export\n" + TASKS);
        write("dags/copy of export.yaml", "dag_id: export\n" + TASKS);

        assertThat(check().errors())
                .singleElement()
                .hasToString("dags/copy of export.yaml:1: the DAG 'export' is already defined by dags/export.yaml");
    }

    @Test
    void foldersAreSearchedAndHiddenFilesAreNot() throws IOException {
        write("dags/team/deep.yml", TASKS);
        write("dags/.export.yaml", "not a DAG");
        write("dags/_data/settings.yaml", "not a DAG");
        write("dags/fetch.sh", "not a DAG");

        assertThat(check().errors()).isEmpty();
        assertThat(check().dags()).extracting(Dag::id).containsExactly("deep");
    }

    @Test
    void aDamagedPlugInAndAnUnknownLeaderAreReported() throws IOException {
        write("plugins/damaged.jar", "not a jar");
        write("dags/follower.yaml", "schedule: {after: nobody}\n" + TASKS);
        write("dags/waiter.yaml", "tasks:\n  a: {type: wait_for_dag, dag: nobody}");

        assertThat(check().errors())
                .extracting(error -> error.place().toString())
                .containsExactly("plugins/damaged.jar", "dags/follower.yaml:1", "dags/waiter.yaml:2");
    }

    @Test
    void aMonthCannotBeCoveredByRunsThatAreKeptForThirtyDays() throws IOException {
        write("dags/daily.yaml", "schedule: '@daily'\n" + TASKS);
        write("dags/kept.yaml", "schedule: '@daily'\nretention: 38d\n" + TASKS);
        write("dags/joined.yaml", "schedule: {after_all: [daily, kept, monthly]}\n" + TASKS);
        write("dags/monthly.yaml", """
                schedule: '@monthly'
                tasks:
                  a: {type: wait_for_dag, dag: daily}
                  b: {type: wait_for_dag, dag: kept}
                  c: {type: wait_for_dag, dag: monthly, offset: -1mo}
                  d: {type: trigger_dag, dag: daily}
                """);
        String fault = "'daily' keeps its runs for 30d, too short to cover an interval of 'monthly';"
                + " give it a 'retention' of 38d or more";

        assertThat(check().errors())
                .map(Object::toString)
                .containsExactly("dags/joined.yaml:1: " + fault, "dags/monthly.yaml:3: " + fault);
    }

    private LoadedDags check() {
        return DagCheck.run(new Home(home), List.of(), DagSources.NONE);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(home.resolve(name).getParent());
        Files.writeString(home.resolve(name), text);
    }
}
