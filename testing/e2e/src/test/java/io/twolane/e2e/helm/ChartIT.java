package io.twolane.e2e.helm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chart against Helm and a real API server. */
@EnabledIfSystemProperty(named = "twolane.programs", matches = ".+")
class ChartIT {
    private static final String SPARK = "spark.enabled=true";
    private static final String NEWER = "image=registry.example.org/twolane:0.2.0";
    private static final String[] APPLY = {"apply", "--server-side", "--validate=strict", "--filename=-"};

    private static ApiServer kubernetes;

    @BeforeAll
    static void start() throws IOException {
        kubernetes = new ApiServer();
        kubernetes.awaitReady();
        kubernetes.ok("", "label", "namespace", "default", "pod-security.kubernetes.io/warn=restricted");
    }

    @AfterAll
    static void stop() {
        kubernetes.close();
    }

    @Test
    void helmFindsNothingToLint() {
        Launcher.Result result = Chart.helm("lint --strict", SPARK);

        assertThat(result.exitCode()).as(result.out()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            image=                           | set image
            secretName=                      | set secretName
            settings.kafka.servers=          | set settings.postgres.url and settings.kafka.servers
            settings.postgres.password=oops  | keep postgres.password in the Secret, as TWOLANE_POSTGRES_PASSWORD
            worker.replica=3                 | additional properties 'replica'
            """)
    void faultyValuesAreRefused(String value, String cause) {
        assertThat(Chart.helm("template city", value).err()).contains(cause);
    }

    @Test
    void theApiServerRefusesAMisspeltKeyAndWarnsOfAPodThatCouldBeRoot() {
        String good = Chart.render().manifests();
        String[] dryRun = {"create", "--dry-run=server", "--validate=strict", "--filename=-"};

        assertThat(kubernetes
                        .kubectl(good.replace("livenessProbe", "liveProbe"), dryRun)
                        .err())
                .contains("unknown field");
        assertThat(kubernetes
                        .kubectl(good.replace("city-", "other-").replace("runAsNonRoot: true", ""), dryRun)
                        .err())
                .contains("would violate PodSecurity");
    }

    @Test
    void anUpgradeToAnotherImageStopsTheWorkersAndThenTheRest() throws IOException {
        Chart installed = Chart.render(
                SPARK,
                "settings.https.certificate=tls/tls.crt",
                "serviceAccountName=role",
                "backups.persistentVolumeClaim.claimName=backups");
        kubernetes.ok(installed.manifests(), APPLY);
        JsonNode worker = installed.find("Deployment", "worker").at("/spec/template");
        kubernetes.ok(
                "{\"apiVersion\": \"v1\", \"kind\": \"Pod\", \"metadata\": {\"name\": \"old\", \"labels\": %s}, \"spec\": %s}"
                        .formatted(worker.at("/metadata/labels"), worker.path("spec")),
                APPLY);

        try (Running sameImage = hook(installed)) {
            assertThat(sameImage.awaitExit().exitCode()).as(sameImage::output).isZero();
        }
        assertThat(workloads()).hasSize(4);

        try (Running newImage = hook(Chart.render(SPARK, NEWER))) {
            Patience.await("the workers' end").until(() -> workloads().size() == 3);
            assertThat(workloads()).noneMatch(name -> name.endsWith("city-worker"));
            assertThat(newImage.handle().isAlive()).isTrue();

            kubernetes.ok("", "delete", "pod", "old");

            assertThat(newImage.awaitExit().exitCode()).as(newImage::output).isZero();
        }
        assertThat(workloads()).isEmpty();
    }

    private static List<String> workloads() {
        return kubernetes
                .ok("", "get", "deployments,statefulsets", "--output=name")
                .lines()
                .toList();
    }

    /** Runs the job's command with the rights of its service account. */
    private static Running hook(Chart chart) throws IOException {
        Path account = Folders.fresh("account");
        Files.writeString(account.resolve("token"), kubernetes.ok("", "create", "token", "city-upgrade"));
        Files.writeString(account.resolve("ca.crt"), kubernetes.tls.authority());
        Files.writeString(account.resolve("namespace"), "default");
        JsonNode container = chart.container("upgrade");
        Map<String, String> environment = new HashMap<>();
        container
                .path("env")
                .forEach(each -> environment.put(
                        each.path("name").asText(), each.path("value").asText()));
        environment.put("ACCOUNT", account.toString());
        environment.put("KUBERNETES_SERVICE_HOST", "127.0.0.1");
        environment.put("KUBERNETES_SERVICE_PORT", Integer.toString(kubernetes.port));
        return new Launcher(
                        container
                                .path("command")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList(),
                        environment)
                .start();
    }
}
