package io.twolane.e2e.helm;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.database.DatabaseAddress;
import io.twolane.e2e.harness.Api;
import io.twolane.e2e.harness.Dags;
import io.twolane.e2e.harness.Patience;
import io.twolane.embedded.PortAllocator;
import io.twolane.testing.TestKafka;
import io.twolane.testing.TestPostgres;
import io.twolane.testing.TestS3;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** No container runs here. The processes start from the chart's arguments, variables and mounts. */
@EnabledIfSystemProperty(named = "twolane.programs", matches = ".+")
class ChartProcessesIT {
    private static final Map<String, Map<String, String>> FOLDERS = Map.of(
            "feeds", Map.of("meters.yaml", """
                    name: meters
                    time: at
                    columns: {sensor: string, at: timestamp, level: long}
                    sites: {key: sensor, file: sites/meters.csv}
                    history: {}
                    views:
                      levels: {by: [sensor], measures: {total: sum(level)}}
                    """),
            "sites", Map.of("meters.csv", "sensor,river\nS1,Seine\n"),
            "secrets", Map.of("word", "hello"),
            "dags", Map.of("greet.yaml", """
                    tasks:
                      say: {type: shell, command: test "$WORD" = hello, env: {WORD: {secret: word}}}
                    """));

    private final Deque<Pod> pods = new ArrayDeque<>();

    @AfterEach
    void stop() {
        pods.forEach(pod -> pod.process.close());
    }

    @Test
    void theProcessesPassTheirProbesAndLoadAFileOnTheSparkCluster() throws IOException {
        DatabaseAddress database = TestPostgres.newDatabase();
        Chart chart = Chart.render(
                "spark.enabled=true",
                "spark.worker.replicas=1",
                "home.secrets.secret.secretName=task-secrets",
                "settings.postgres.url=" + database.url(),
                "settings.postgres.user=" + database.properties().get("user"),
                "settings.kafka.servers=" + TestKafka.servers(),
                "settings.s3.endpoint=" + TestS3.endpoint());
        Map<String, String> secret = new HashMap<>(TestS3.environment());
        secret.remove("TWOLANE_S3_ENDPOINT");
        secret.putAll(Map.of("TWOLANE_ADMIN_PASSWORD", "for-the-admin", "SPARK_SECRET", "for-spark"));
        PortAllocator free = new PortAllocator();
        Map<String, Integer> ports = new HashMap<>();
        for (String port : List.of("7077", "7078", "8080", "8081", "8443")) {
            ports.put(port, free.any());
        }

        for (String component : List.of("spark-master", "server", "spark-worker", "worker")) {
            Pod pod = new Pod(chart, component, secret, FOLDERS, ports);
            pods.push(pod);
            Patience.await("the probes of " + component)
                    .failFast(() -> assertThat(pod.process.handle().isAlive())
                            .as(pod.process::output)
                            .isTrue())
                    .until(pod::passesItsProbes);
        }

        Api api = Api.at("http://127.0.0.1:" + ports.get("8080")).basic("admin", "for-the-admin");
        Dags dags = new Dags(api);
        dags.awaitLoaded("meters_batch");
        api.put("/api/feeds/meters/files/a.csv", "sensor,at,level\nS1,2024-01-01T00:00:00,12\n")
                .ok();
        dags.run("meters_batch");
        dags.run("greet");
        assertThat(api.get("/api/feeds/meters/views/levels?grain=all&by=site.river")
                        .json()
                        .path("rows")
                        .toString())
                .contains("\"site.river\":\"Seine\"", "\"total\":12");
        assertThat(api.get("/api/v2/importErrors").json().path("import_errors")).isEmpty();
    }
}
