package io.twolane.cli.up;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.twolane.cli.Endpoints;
import io.twolane.database.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;

/** The few calls that the supervisor makes to the server that it started. */
final class LocalServer {
    private static final Duration HEALTH_WAIT = Duration.ofSeconds(5);
    private static final Duration CALL_WAIT = Duration.ofSeconds(30);

    private final Endpoints endpoints;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    LocalServer(Endpoints endpoints) {
        this.endpoints = endpoints;
    }

    boolean answers() {
        return health().has("ready");
    }

    /** Whether a worker is taking tasks and the home's feeds and DAGs are loaded. */
    boolean isReady() {
        return health().path("ready").asBoolean();
    }

    HttpResponse<String> call(String method, String path, String json) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(endpoints.http() + path))
                .header("Authorization", "Bearer " + endpoints.token())
                .header("Content-Type", "application/json")
                .method(method, BodyPublishers.ofString(json))
                .timeout(CALL_WAIT)
                .build();
        return client.send(request, BodyHandlers.ofString());
    }

    private JsonNode health() {
        HttpRequest request = HttpRequest.newBuilder(URI.create(endpoints.http() + "/api/health"))
                .timeout(HEALTH_WAIT)
                .build();
        try {
            return Json.MAPPER.readTree(
                    client.send(request, BodyHandlers.ofString()).body());
        } catch (IOException e) {
            return MissingNode.getInstance();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return MissingNode.getInstance();
        }
    }
}
