package io.twolane.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.cli.process.Installation;
import io.twolane.config.Setting;
import io.twolane.database.Json;
import io.twolane.e2e.harness.Api;
import io.twolane.e2e.harness.Dags;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.Producer;
import io.twolane.e2e.harness.Running;
import io.twolane.e2e.harness.TrafficHistory;
import io.twolane.embedded.ChildProcess;
import io.twolane.embedded.EmbeddedService;
import io.twolane.embedded.KafkaService;
import io.twolane.embedded.LogFile;
import io.twolane.embedded.OwnerTag;
import io.twolane.embedded.PortAllocator;
import io.twolane.embedded.PostgresService;
import io.twolane.embedded.S3Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/**
 * No container runs here. Twolane's own processes are started with the commands and variables of the compose file, each
 * in a home of its own, and with only the addresses changed. The embedded services stand in for the other images.
 */
class ComposeIT {
    private static final Path FILE = Folders.checkout().resolve("compose/compose.yaml");
    private static final Pattern REQUIRED = Pattern.compile("\\$\\{(\\w+):\\?[^}]*}");
    private static final Map<String, String> SECRETS = Map.of(
            "POSTGRES_PASSWORD", "for-postgres",
            "MINIO_PASSWORD", "for-minio",
            "SPARK_SECRET", "for-spark",
            "ADMIN_PASSWORD", "for-the-admin");

    private record Totals(long readings, long vehicles) {}

    private final PortAllocator ports = new PortAllocator();
    private final List<ChildProcess> standIns = new ArrayList<>();
    private final Map<String, Running> processes = new LinkedHashMap<>();

    /** From what the file says to what stands for it here. The first that matches wins. */
    private final Map<String, String> addresses = new LinkedHashMap<>();

    @AfterEach
    void stopAll() throws InterruptedException {
        List<Running> started = new ArrayList<>(processes.values());
        for (int i = started.size() - 1; i >= 0; i--) {
            started.get(i).close();
        }
        ChildProcess.stop(standIns);
    }

    @Test
    void dockerComposeAcceptsTheFileOnlyWithEveryPassword() {
        Launcher shell = new Launcher(List.of("/bin/sh", "-c"), Map.of());
        assumeTrue(shell.run("command -v docker-compose").exitCode() == 0, "docker-compose is not installed");
        Launcher config = new Launcher(List.of("docker-compose", "-f", FILE.toString(), "config", "-q"), SECRETS);

        assertThat(config.run()).isEqualTo(new Launcher.Result(0, "", ""));
        for (String secret : SECRETS.keySet()) {
            assertThat(config.with(secret, "").run().err()).contains("set " + secret);
        }
    }

    @Test
    void everyServiceHasAHealthCheckAndNoPortLeavesTheHost() throws IOException {
        assertThat(services()).isNotEmpty().allSatisfy(service -> {
            assertThat(service.path("healthcheck").path("test")).isNotEmpty();
            assertThat(service.path("ports")).allMatch(port -> port.asText().startsWith("127.0.0.1:"));
        });
    }

    @Test
    void oneServiceBuildsTheImage() throws IOException {
        assertThat(services()).filteredOn(service -> service.has("build")).hasSize(1);
    }

    @Test
    void theProcessesRunTheMainJobApartAndOutliveASparkWorker() throws IOException, InterruptedException {
        String kafka = startStandIns();
        int master = ports.any();
        int http = ports.any();
        addresses.put("spark-master:7077", "127.0.0.1:" + master);
        addresses.put("7077", Integer.toString(master));
        addresses.put("8080", Integer.toString(http));
        addresses.put("8081", Integer.toString(ports.any()));
        addresses.put("0.0.0.0", PortAllocator.LOOPBACK);
        addresses.put("spark.driver.host=worker", "spark.driver.host=127.0.0.1");
        start("spark-master");
        start("server");
        Patience.await("the Spark master").until(() -> PortAllocator.accepts(PortAllocator.LOOPBACK, master));
        for (String name : List.of("spark-worker-1", "spark-worker-2", "worker")) {
            addresses.put("7078", Integer.toString(ports.any()));
            start(name);
        }
        try {
            runMainJob(Api.at("http://127.0.0.1:" + http).basic("admin", SECRETS.get("ADMIN_PASSWORD")), kafka);
            for (String name : List.of("server", "worker")) {
                JsonNode check = services().at("/" + name + "/healthcheck/test");
                Api.at(here(check.get(check.size() - 1).asText())).get("").ok();
            }
        } catch (RuntimeException | AssertionError e) {
            processes.forEach((name, process) -> System.err.println("==> " + name + "\n" + process.output()));
            throw e;
        }
    }

    private void runMainJob(Api api, String kafka) throws IOException {
        Patience.await("a ready platform")
                .failFast(() -> !processes.values().stream()
                        .allMatch(each -> each.handle().isAlive()))
                .ignoreExceptions()
                .until(() -> api.get("/api/health").json().path("ready").asBoolean());
        TrafficHistory history = TrafficHistory.find();
        Totals expected = new Totals(history.rows() + 1, history.vehicles() + 3);
        api.put("/api/feeds/traffic/files/history.csv", history.csv()).ok();
        try (Producer producer = new Producer(kafka)) {
            producer.send(
                    "traffic-stream", "{\"sensor_id\":\"S9\",\"timestamp\":\"2016-03-01T08:00:00\",\"vehicles\":3}");
        }
        Patience.await("the live event").until(() -> totals(api).contains(new Totals(1, 3)));

        Dags dags = new Dags(api);
        String run = dags.trigger("traffic_batch", "{}");
        Patience.await("the run's start")
                .until(() -> !dags.state("traffic_batch", run).equals("queued"));
        Running victim = processes.get("spark-worker-1");
        List<ProcessHandle> executors = victim.handle().descendants().toList();
        assertThat(executors).isNotEmpty();
        victim.kill();
        executors.forEach(ProcessHandle::destroyForcibly);
        dags.await("traffic_batch", run, "success");

        assertThat(totals(api)).containsExactly(expected);
    }

    private static List<Totals> totals(Api api) {
        return api.get("/api/feeds/traffic/views/flow?grain=all&by=").rows(Totals.class);
    }

    private String startStandIns() throws IOException, InterruptedException {
        Installation installation = new Installation(Folders.installation().toRealPath());
        Path folder = Folders.fresh("services");
        KafkaService kafka =
                new KafkaService(installation.jvm("broker"), folder.resolve("kafka"), ports.any(), ports.any());
        S3Service s3 = new S3Service(
                installation.jvm("store"), folder.resolve("s3"), ports.any(), SECRETS.get("MINIO_PASSWORD"));
        PostgresService postgres = new PostgresService(
                installation.postgresPrograms(),
                folder.resolve("postgres"),
                ports.any(),
                SECRETS.get("POSTGRES_PASSWORD"),
                OwnerTag.of(folder));
        for (EmbeddedService service : List.of(kafka, s3, postgres)) {
            standIns.add(new ChildProcess(service, new LogFile(folder.resolve(service.name() + ".log"))));
        }
        Patience.await("the services").until(() -> standIns.stream().allMatch(ChildProcess::isReady));
        addresses.put("kafka:19092", kafka.servers());
        addresses.put("http://minio:9000", s3.endpoint());
        addresses.put(
                "jdbc:postgresql://postgres:5432/twolane",
                postgres.environment().get(Setting.POSTGRES_URL.variable()));
        return kafka.servers();
    }

    private void start(String name) throws IOException {
        JsonNode service = services().path(name);
        Path home = Folders.fresh(name);
        if (service.has("volumes")) {
            // As in the image, each folder is a link into the volume, which need not have it.
            Path volume = Folders.fresh("volume");
            for (String folder : List.of("feeds", "dags", "sites", "history", "secrets", "connections", "plugins")) {
                Files.createSymbolicLink(home.resolve(folder), volume.resolve(folder));
            }
            Files.copy(
                    Folders.installation().resolve("starter/feeds/traffic.yaml"),
                    Files.createDirectory(volume.resolve("feeds")).resolve("traffic.yaml"));
        }
        Map<String, String> environment =
                new HashMap<>(Map.of("TWOLANE_HOME", home.toString(), "SPARK_LOCAL_IP", PortAllocator.LOOPBACK));
        service.path("environment").forEachEntry((variable, value) -> environment.put(variable, here(value.asText())));
        List<String> command = new ArrayList<>();
        for (JsonNode word : service.path("command")) {
            boolean isHost =
                    !command.isEmpty() && command.get(command.size() - 1).equals("--host");
            command.add(isHost ? PortAllocator.LOOPBACK : here(word.asText()));
        }
        processes.put(name, Launcher.packaged().with(environment).start(command.toArray(String[]::new)));
    }

    private String here(String text) {
        String filled = REQUIRED.matcher(text).replaceAll(variable -> SECRETS.get(variable.group(1)));
        return addresses.entrySet().stream()
                .filter(address -> filled.contains(address.getKey()))
                .findFirst()
                .map(address -> filled.replace(address.getKey(), address.getValue()))
                .orElse(filled);
    }

    private static JsonNode services() throws IOException {
        Object file = new Yaml().load(Files.readString(FILE));
        return Json.MAPPER.valueToTree(file).path("services");
    }
}
