package io.twolane.e2e.secure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.sun.net.httpserver.HttpServer;
import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Launcher;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.QuickStack;
import io.twolane.e2e.harness.Stack;
import io.twolane.embedded.PortAllocator;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The platform on services that demand TLS and passwords, with only the rights that docs/outside-services.md lists. */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SecureServicesIT {
    private static final String UNTRUSTED = "its certificate is not signed by a trusted authority";
    private static final String FEED = """
            name: meters
            time: at
            columns: {at: timestamp, level: long}
            history: {}
            stream: {topic: city-meters, archive_every: 1s, poll: {url: "http://127.0.0.1:%d/", every: 1s}}
            views:
              levels: {measures: {total: sum(level)}}
            reports:
              highest: {sql: SELECT max(level) AS level FROM meters_raw}
            """;

    private final PortAllocator ports = new PortAllocator();
    private SecureServices services;

    @BeforeAll
    void start() throws Exception {
        services = new SecureServices(ports);
        services.start();
    }

    @AfterAll
    void stop() throws IOException, InterruptedException {
        services.stop();
    }

    List<Arguments> faults() {
        Map<String, String> good = services.environment();
        Map<String, String> noAuthority = Map.of("TWOLANE_TLS_CA_FILE", "");
        Map<String, String> kafkaFirst = Map.of("TWOLANE_TLS_CA_FILE", "", "TWOLANE_POSTGRES_URL", "");
        Map<String, String> s3First =
                Map.of("TWOLANE_TLS_CA_FILE", "", "TWOLANE_POSTGRES_URL", "", "TWOLANE_KAFKA_SERVERS", "");
        String otherName = good.get("TWOLANE_POSTGRES_URL").replace("127.0.0.1", "localhost");
        return List.of(
                arguments(Map.of("TWOLANE_TLS_CA_FILE", "none.pem"), "tls.ca_file", "none.pem, which is missing"),
                arguments(Map.of("TWOLANE_POSTGRES_PASSWORD", "wrong"), "PostgreSQL", "password authentication failed"),
                arguments(Map.of("TWOLANE_POSTGRES_USER", "guest"), "PostgreSQL", "may not create schemas"),
                arguments(Map.of("TWOLANE_POSTGRES_URL", otherName), "PostgreSQL", "localhost could not be verified"),
                arguments(noAuthority, "PostgreSQL", "root certificate"),
                arguments(
                        Map.of("TWOLANE_KAFKA_PROPERTIES", SecureKafka.properties("x")),
                        "Kafka",
                        "invalid credentials"),
                arguments(kafkaFirst, "Kafka", UNTRUSTED),
                arguments(Map.of("TWOLANE_S3_SECRET_KEY", "wrong"), "S3", "refuses the credentials"),
                arguments(Map.of("TWOLANE_S3_ACCESS_KEY", "x", "TWOLANE_LAKE_ROOT", ""), "S3", "InvalidAccessKeyId"),
                arguments(s3First, "S3", UNTRUSTED));
    }

    @ParameterizedTest(name = "{1}: {2}")
    @MethodSource("faults")
    void aWrongPasswordCertificateOrRightIsOneLine(Map<String, String> changes, String service, String cause) {
        Launcher.Result result = Launcher.packaged()
                .with(services.environment())
                .with(changes)
                .run(
                        "up",
                        "--port",
                        "0",
                        "--home",
                        QuickStack.emptyHome("refused").toString());

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.out() + result.err()).hasLineCount(1).contains(service, cause);
    }

    @Test
    void filesAndAPolledStreamReachOneSharedBucketAndAnswerOverHttps() throws Exception {
        Path home = QuickStack.emptyHome("secure-home");
        Files.writeString(home.resolve("server.pem"), services.tls.certificate() + services.tls.key());
        int https = ports.any();
        Map<String, String> environment = new HashMap<>(services.environment());
        environment.putAll(QuickStack.SHORT_LIVES);
        environment.put("TWOLANE_HTTPS_PORT", Integer.toString(https));
        environment.put("TWOLANE_HTTPS_CERTIFICATE", "server.pem");
        environment.put("TWOLANE_HTTPS_KEY", "server.pem");
        HttpServer site = serve("at,level\n2024-01-02T00:00:00,30\n");
        try (Stack stack = Stack.start(home, environment, "--spark-workers", "1")) {
            stack.addFeed("meters", FEED.formatted(site.getAddress().getPort()));
            assertThat(stack.logs()).containsPattern("cannot describe the topic city-meters: .* has no ACL");

            services.kafka.allow(
                    ResourceType.TOPIC, "city-", AclOperation.CREATE, AclOperation.READ, AclOperation.WRITE);
            services.kafka.allow(ResourceType.TRANSACTIONAL_ID, "twolane-poll-", AclOperation.WRITE);
            stack.api()
                    .put("/api/feeds/meters/files/a.csv", "at,level\n2024-01-01T00:00:00,12\n")
                    .ok();
            Patience.await("the polled row").until(() -> total(stack) == 30);
            stack.dags().run("meters_batch");

            assertThat(total(stack)).isEqualTo(42);
            Launcher.Result answer = Launcher.packaged()
                    .with("TWOLANE_TLS_CA_FILE", environment.get("TWOLANE_TLS_CA_FILE"))
                    .with("TWOLANE_PASSWORD", Stack.PASSWORD)
                    .run("sql", "--url", "https://127.0.0.1:" + https, "SELECT sum(level) AS all FROM meters_raw");
            assertThat(answer.out()).as(answer.err()).contains("42");
            assertThat(stack.api()
                            .get("/api/health")
                            .json()
                            .at("/parts/store/status")
                            .asText())
                    .isEqualTo("healthy");
            assertThat(services.folder.resolve("s3").toFile().list()).containsExactly("city");
            assertThat(services.folder.resolve("s3/city/twolane/meters-batch-data/reports"))
                    .isNotEmptyDirectory();
        } finally {
            site.stop(0);
        }
    }

    private static long total(Stack stack) {
        return stack.api()
                .get("/api/feeds/meters/views/levels?grain=all")
                .json()
                .at("/rows/0/total")
                .asLong();
    }

    private static HttpServer serve(String text) throws IOException {
        HttpServer site = HttpServer.create(new InetSocketAddress(PortAllocator.LOOPBACK, 0), 0);
        site.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(text.getBytes(StandardCharsets.UTF_8));
            }
        });
        site.start();
        return site;
    }
}
