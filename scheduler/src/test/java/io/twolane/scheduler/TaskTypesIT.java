package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import com.sun.net.httpserver.HttpServer;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.TaskState;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TaskTypesIT extends SharedCluster {
    private record Received(String method, String target, String authorization, String body) {}

    private final List<Received> received = new CopyOnWriteArrayList<>();
    private HttpServer web;

    @BeforeAll
    void serve() throws IOException {
        web = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        web.createContext("/", exchange -> {
            received.add(new Received(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().toString(),
                    exchange.getRequestHeaders().getFirst("Authorization"),
                    new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8)));
            exchange.sendResponseHeaders(exchange.getRequestURI().getPath().equals("/down") ? 503 : 200, 4);
            exchange.getResponseBody().write("done".getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
        web.start();
        cluster.write(
                "connections/api",
                "http://ada:open-sesame@127.0.0.1:" + web.getAddress().getPort() + "/");
        cluster.write("connections/db", cluster.address.url().replace("jdbc:postgresql://", "postgresql://postgres@"));
    }

    @BeforeEach
    void forget() {
        received.clear();
    }

    @AfterAll
    void stopServing() {
        web.stop(0);
    }

    @Test
    void anHttpTaskEscapesTheRunsValuesAndPassesOnTheAnswer() {
        RunView run = cluster.run("call", """
                tasks:
                  post:
                    type: http
                    connection: api
                    url: /cities/${param_city}?rows=${param_rows}
                    json: {rows: "${param_rows}", text: "to ${param_city}"}
                  show: {type: shell, command: echo $TWOLANE_VALUE_POST_STATUS $TWOLANE_VALUE_POST_BODY, after: post}
                """, Cluster.conf("{\"city\": \"a/b \\\"c\\\"?\", \"rows\": 3}"));

        assertThat(received)
                .containsExactly(new Received(
                        "POST",
                        "/cities/a%2Fb%20%22c%22%3F?rows=3",
                        "Basic YWRhOm9wZW4tc2VzYW1l",
                        "{\"rows\":3,\"text\":\"to a/b \\\"c\\\"?\"}"));
        assertThat(cluster.log(run, "show")).startsWith("200 done\n");
    }

    @Test
    void headersAndVariablesGetTheRunsValuesAndKeepOtherNames() {
        RunView run = cluster.run(
                "filled",
                """
                tasks:
                  call: {type: http, connection: api, headers: {authorization: "${ds} ${param_city} ${other}"}}
                  show:
                    type: shell
                    command: echo "$PLACE"
                    env: {PLACE: "${param_city} ${HOME} ${DAY:-${ds}} ${param_typo}"}
                """,
                Cluster.conf("{\"city\": \"Alès $1 ${ds}\"}").withLogicalDate(Instant.parse("2024-01-02T03:00:00Z")));

        assertThat(received)
                .extracting(Received::authorization)
                .containsExactly("2024-01-02 Al%C3%A8s $1 ${ds} ${other}");
        assertThat(cluster.log(run, "show"))
                .startsWith("This run has no value 'param_typo'")
                .contains("s $1 ${ds} ${HOME} ${DAY:-2024-01-02} ${param_typo}\n");
    }

    @Test
    void aRunsValueCannotStartAHeaderOfItsOwn() {
        RunView run = cluster.run(
                "split",
                "tasks: {a: {type: http, connection: api, headers: {X-City: '${param_city}'}}}",
                Cluster.conf("{\"city\": \"Oslo\\r\\nX-Other: 1\"}"));

        assertThat(cluster.task(run, "a").reason()).contains("'X-City' holds a line end");
        assertThat(received).isEmpty();
    }

    @Test
    void anUnexpectedStatusFailsTheRunWhoseWebhookSaysWhy() {
        RunView run = cluster.run("alarming", """
                on_failure: {connection: api}
                tasks:
                  strict: {type: http, connection: api, url: /down}
                  lenient: {type: http, connection: api, url: /down, expect: [200, 503]}
                """);

        assertThat(cluster.task(run, "strict").reason()).isEqualTo("HTTP status 503");
        await().until(() -> received.size() == 3 && cluster.count("SELECT count(*) FROM scheduler.webhook") == 0);
        assertThat(received.get(2).body())
                .contains("\"dag_id\":\"alarming\"", "\"failed_tasks\":[\"strict\"]", run.runId());
    }

    @Test
    void runsAndTasksTellOfFailureRetryAndSuccessByMailAndChat() throws Exception {
        ServerSetup loopback = new ServerSetup(0, "127.0.0.1", ServerSetup.PROTOCOL_SMTP);
        loopback.setServerStartupTimeout(60_000);
        GreenMail mail = new GreenMail(loopback);
        mail.start();
        try {
            cluster.write(
                    "twolane.yaml",
                    "smtp: {host: 127.0.0.1, security: none, from: twolane@example.org, port: "
                            + mail.getSmtp().getPort() + "}");
            RunView run = cluster.run("told", """
                    on_success: {email: desk@example.org}
                    on_failure: {email: never@example.org}
                    on_retry: {slack: {connection: api}}
                    default_args: {on_success: {teams: {connection: api}}}
                    tasks:
                      broken: {type: shell, command: exit 3, retries: 1, retry_delay: 0s, on_failure: {connection: api}}
                      quiet: {type: noop, on_success: {}}
                      last: {type: noop, after: [broken, quiet], trigger_rule: all_done}
                    """);
            await().until(() -> cluster.count("SELECT count(*) FROM scheduler.webhook") == 0);

            assertThat(received)
                    .extracting(Received::body)
                    .satisfiesExactly(
                            slack -> assertThat(slack)
                                    .startsWith("{\"text\":\"Task broken of told will be tried again (")
                                    .contains("try_number: 1"),
                            hook -> assertThat(hook)
                                    .contains("\"task_id\":\"broken\",\"try_number\":2,\"state\":\"failed\""),
                            teams -> assertThat(teams).contains("AdaptiveCard", "Task last of told succeeded"));
            assertThat(mail.getReceivedMessages()).hasSize(1);
            assertThat(mail.getReceivedMessages()[0].getSubject())
                    .isEqualTo("Run " + run.runId() + " of told succeeded");
        } finally {
            mail.stop();
        }
    }

    @Test
    void aSqlTaskBindsTheRunsValuesInOneTransaction() {
        cluster.execute("CREATE TABLE visit (name text, day date, at timestamptz)");
        RunView run = cluster.run(
                "store",
                """
                tasks:
                  add:
                    type: sql
                    connection: db
                    sql:
                      - INSERT INTO visit VALUES (:param_name, :ds, :logical_date)
                      - SELECT name, day FROM visit
                  show: {type: shell, command: 'echo "$TWOLANE_VALUE_ADD_NAME $TWOLANE_VALUE_ADD_DAY"', after: add}
                  undone: {type: sql, connection: db, sql: [DELETE FROM visit, SELECT 1 / 0], after: add}
                """,
                Cluster.conf("{\"name\": \"'); DROP TABLE visit; --\"}")
                        .withLogicalDate(Instant.parse("2024-01-02T03:00:00Z")));

        assertThat(cluster.log(run, "show")).startsWith("'); DROP TABLE visit; -- 2024-01-02\n");
        assertThat(cluster.task(run, "undone").reason()).contains("division by zero");
        assertThat(cluster.count("SELECT count(*) FROM visit WHERE at = '2024-01-02T03:00:00Z'"))
                .isEqualTo(1);
    }

    @Test
    void aTimeoutCancelsTheStatement() {
        RunView run = cluster.run(
                "sleepy", "tasks: {a: {type: sql, connection: db, sql: SELECT pg_sleep(600), timeout: 500ms}}");

        assertThat(cluster.task(run, "a").reason()).isEqualTo("timed out after 500ms");
        await().until(() -> cluster.count("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'") == 0);
    }

    @Test
    void aFileIsWaitedForUntilItComesOrTheTimeIsUp() {
        cluster.dag("arrival", """
                tasks:
                  comes: {type: wait_for_file, path: "in/${param_day}-*.csv", poke_interval: 50ms}
                  show: {type: shell, command: basename "$TWOLANE_VALUE_COMES_PATH", after: comes}
                  never: {type: wait_for_file, path: never.csv, poke_interval: 1h, timeout: 300ms}
                """);
        RunView run = scheduler.runs().trigger("arrival", Cluster.conf("{\"day\": \"monday\"}"));
        cluster.awaitTask(run, "comes", TaskState.UP_FOR_RESCHEDULE);

        cluster.write("dags/in/monday-1.csv", "");

        cluster.awaitEnd(run);
        assertThat(cluster.log(run, "show")).startsWith("monday-1.csv\n");
        assertThat(cluster.task(run, "never").reason()).startsWith("timed out after 300ms");
    }

    @Test
    void aRunsValueCannotLeadAPathElsewhere() {
        RunView run = cluster.run(
                "wander",
                "tasks: {a: {type: wait_for_file, path: 'in/${param_name}'}}",
                Cluster.conf("{\"name\": \"../..\"}"));

        assertThat(run.state()).isEqualTo(RunState.FAILED);
        assertThat(cluster.task(run, "a").reason()).contains("cannot be part of a file's name");
    }
}
