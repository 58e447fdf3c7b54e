package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import org.junit.jupiter.api.Test;

/** Dates, variables and deadlines as tasks and receivers get them, and the tasks that wait for HTTP and SQL. */
class ValuesAndWaitsIT extends SharedCluster {
    private final List<String> received = new CopyOnWriteArrayList<>();
    private volatile String job = "";
    private HttpServer web;

    @BeforeAll
    void serve() throws IOException {
        web = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        web.createContext("/", exchange -> {
            String path = exchange.getRequestURI().toString();
            String answer = job;
            received.add(path + " " + new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            exchange.sendResponseHeaders(
                    path.equals("/private") ? 401 : path.equals("/job") && answer.isEmpty() ? 404 : 200, 0);
            exchange.getResponseBody().write(answer.getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
        web.start();
        cluster.write("connections/api", "http://127.0.0.1:" + web.getAddress().getPort() + "/");
        cluster.write("connections/db", cluster.address.url().replace("jdbc:postgresql://", "postgresql://postgres@"));
    }

    @AfterAll
    void stopServing() {
        web.stop(0);
    }

    @Test
    void shellSqlAndHttpGetTheSameDatesAndVariables() {
        scheduler.variables().create("region", "north & south", null);
        cluster.write("dags/in/2024/02/ready", "");
        cluster.write(
                "dags/sql/show.sql",
                "-- It's a file.\nSELECT 1;\nSELECT :date_last + 1 AS next, :var_region AS region;\n");
        RunView run =
                cluster.run("dated", """
                timezone: Europe/Paris
                params: {since: 2024-01-31}
                param_types: {since: date}
                dates: {last: ds - 1mo | end_of_month, month: "param_since + 1mo : yyyy/MM/dd"}
                variables: {region: east, size: 10}
                tasks:
                  query: {type: sql, connection: db, sql_file: sql/show.sql}
                  file: {type: wait_for_file, path: "in/${ds - 1mo:yyyy/MM}/ready"}
                  call:
                    type: http
                    connection: api
                    url: /${date_month}?r=${var_region}&d=${ds - 1d:yyyyMMdd}
                    json: {from: "${logical_date + 1d : epoch}"}
                  show:
                    type: shell
                    after: query
                    env: {HOUR: "${logical_date:HH} ${ds:-none}"}
                    command: echo $TWOLANE_DATE_LAST $TWOLANE_VAR_SIZE $HOUR $TWOLANE_VALUE_QUERY_NEXT $TWOLANE_VALUE_QUERY_REGION
                """, Cluster.conf("{}").withLogicalDate(Instant.parse("2024-03-30T23:00:00Z")));

        assertThat(run.state()).as("%s", cluster.states(run)).isEqualTo(RunState.SUCCESS);
        assertThat(cluster.log(run, "show")).startsWith("2024-02-29 10 00 ${ds:-none} 2024-03-01 north & south\n");
        assertThat(received).contains("/2024/02/29?r=north%20%26%20south&d=20240330 {\"from\":1711922400}");
        assertThatThrownBy(() -> scheduler.runs().trigger("dated", Cluster.conf("{\"since\": \"soon\"}")))
                .hasMessageStartingWith("The param 'since' must be a date");
    }

    @Test
    void aVariableMustBeSetAndASensitiveOneIsMasked() {
        String yaml =
                "variables: [shop.token]\ntasks: {a: {type: shell, command: 'echo $TWOLANE_VAR_SHOP_TOKEN ${#TWOLANE_VAR_SHOP_TOKEN}'}}";
        assertThat(cluster.task(cluster.run("shop", yaml), "a").reason())
                .startsWith("dags/shop.yaml:1: the variable 'shop.token' is not set");

        String shown =
                scheduler.variables().create("shop.token", "open-sesame", null).value();
        scheduler.variables().update("shop.token", shown, "Sent back as it was shown");

        assertThat(shown).isEqualTo("***");
        assertThat(cluster.log(cluster.run("shop", yaml), "a")).startsWith("*** 11\n");
    }

    @Test
    void anHttpWaitSaysWhatItLacksUntilTheAnswerIsRight() {
        cluster.dag("poll", """
                tasks:
                  a: {type: wait_for_http, connection: api, url: /job, until: {jobs.0.state: [done, empty]}, poke_interval: 50ms}
                  b: {type: wait_for_http, connection: api, url: /job, contains: done, poke_interval: 50ms}
                  refused: {type: wait_for_http, connection: api, url: /private}
                """);
        RunView run = cluster.trigger("poll");
        awaitReason(run, "a", "waiting for another status than 404");

        job = "{\"jobs\": [{\"state\": \"busy\"}]}";
        awaitReason(run, "a", "waiting for jobs.0.state to be done or empty; it is \"busy\"");
        awaitReason(run, "b", "waiting for an answer that contains 'done'");
        job = job.replace("busy", "done");

        assertThat(cluster.awaitTask(run, "a", TaskState.SUCCESS).tryNumber()).isOne();
        cluster.awaitTask(run, "b", TaskState.SUCCESS);
        awaitReason(run, "refused", "HTTP status 401");
    }

    @Test
    void aSqlWaitEndsWithItsConditionAndCannotWrite() {
        cluster.execute("CREATE TABLE arrivals (day date)");
        cluster.dag("arrive", """
                tasks:
                  a: {type: wait_for_sql, connection: db, sql: SELECT count(*) FROM arrivals WHERE day = :ds, poke_interval: 50ms}
                  show: {type: shell, command: echo $TWOLANE_VALUE_A_COUNT, after: a}
                  write: {type: wait_for_sql, connection: db, sql: DELETE FROM arrivals RETURNING true}
                  lost: {type: sql, connection: db, sql_file: none.sql}
                """);
        RunView run = scheduler.runs().trigger("arrive", Cluster.conf("{}").withLogicalDate(Instant.EPOCH));
        awaitReason(run, "a", "waiting for the query to give something other than 0");

        cluster.execute("INSERT INTO arrivals VALUES ('1970-01-01'), ('1970-01-01'), ('1970-01-02')");

        cluster.awaitEnd(run);
        assertThat(cluster.log(run, "show")).startsWith("2\n");
        assertThat(cluster.task(run, "write").reason()).contains("read-only");
        assertThat(cluster.task(run, "lost").reason()).endsWith("none.sql: there is no such file");
    }

    @Test
    void aWaitThatTimesOutCanSkipWhatFollows() {
        RunView run = cluster.run("optional", """
                tasks:
                  a: {type: wait_for_file, path: never.csv, timeout: 100ms, if_timed_out: skip, retries: 1}
                  b: {type: noop, after: a}
                """);

        assertThat(cluster.states(run).values()).containsOnly(TaskState.SKIPPED);
        assertThat(cluster.task(run, "a").reason()).startsWith("timed out after 100ms");
    }

    @Test
    void aMissedDeadlineReachesItsReceiver() {
        cluster.dag("late", "deadline: 100ms\non_deadline: {connection: api}\ntasks: {a: {type: gate}}");

        RunView run = cluster.trigger("late");

        await().until(() -> received.stream().anyMatch(body -> body.contains("late missed its deadline")));
        gate.pass("late", 1);
        cluster.awaitSuccess(run);
    }

    private void awaitReason(RunView run, String task, String reason) {
        await().untilAsserted(() -> assertThat(cluster.task(run, task).reason()).isEqualTo(reason));
    }
}
