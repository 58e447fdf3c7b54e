package io.twolane.server.airflow;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Home;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.SchedulerServer;
import io.twolane.scheduler.SchedulerWorker;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.TestServer;
import io.twolane.server.access.AuditEvents;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.awaitility.Awaitility;

/** The routes over a real scheduler. Every answer is checked against Airflow's document, when that is at hand. */
final class AirflowApi implements AutoCloseable {
    private static final Map<String, String> SECRETS = Map.of("TWOLANE_SECRET_WAREHOUSE", "open-sesame");

    final Optional<AirflowSpec> spec = AirflowSpec.find();
    final List<Route> routes = new ArrayList<>();

    private final ExecutorService probes = Executors.newCachedThreadPool();
    private final Home home;
    private final TestServer http;
    private final SchedulerServer server;
    private final SchedulerWorker worker;

    AirflowApi(Path folder) {
        home = new Home(folder);
        http = new TestServer((registry, database) -> {
            new AirflowRoutes(
                            new Scheduler(database),
                            new SecretResolver(home, SECRETS),
                            new AuditEvents(database),
                            "1.2.3",
                            probes)
                    .register(registry);
            registry.all().stream()
                    .filter(route -> route.path().startsWith("/api/v2/"))
                    .forEach(routes::add);
        });
        server = new SchedulerServer(http.database(), home, Map.of(), List.of(), () -> DagSources.NONE);
        worker = new SchedulerWorker(http.database(), home, Map.of("PATH", System.getenv("PATH")), 4, List.of());
        server.start();
        worker.start();
    }

    void write(String name, String text) throws IOException {
        Files.writeString(Files.createDirectories(home.dags()).resolve(name), text);
        server.refresh();
    }

    /** The path is under /api/v2, and the body's single quotes stand for double ones. */
    Reply send(String method, String path, String body) {
        boolean forAdmins = path.startsWith("/eventLogs") || (path.contains("/xcomEntries") && !method.equals("GET"));
        return send(forAdmins ? Role.ADMIN : Role.OPERATOR, method, path, body);
    }

    Reply send(Role role, String method, String path, String body) {
        Reply reply = http.as(role).send(method, "/api/v2" + path, BodyPublishers.ofString(body.replace('\'', '"')));
        spec.ifPresent(document -> document.validate(reply));
        return reply;
    }

    TestClient as(Role role) {
        return http.as(role);
    }

    JsonNode ok(String method, String path, String body) {
        Reply reply = send(method, path, body);
        assertThat(reply.status()).as(reply.text()).isBetween(200, 201);
        return reply.json();
    }

    JsonNode get(String path) {
        return ok("GET", path, "");
    }

    /** One field of each item of a collection. */
    static List<String> column(JsonNode answer, String collection, String field) {
        return answer.path(collection)
                .valueStream()
                .map(item -> item.path(field).asText())
                .toList();
    }

    JsonNode await(String path, String field, String pattern) {
        return Awaitility.await()
                .atMost(Duration.ofSeconds(60))
                .pollInSameThread()
                .until(
                        () -> get(path),
                        answer ->
                                answer.path(field).toString().replace("\"", "").matches(pattern));
    }

    @Override
    public void close() {
        worker.close();
        server.close();
        http.close();
        probes.shutdownNow();
    }
}
