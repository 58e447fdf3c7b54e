package io.twolane.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import io.twolane.database.Json;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.http.OpenApi;
import io.twolane.server.http.Route;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Holds answers to the server's own OpenAPI document. It is stricter than a client would be: a field that the document
 * does not name is a fault too.
 */
public final class ApiContract {
    private final SchemaRegistry registry = SchemaRegistry.withDialect(Dialects.getOpenApi31());
    private final Map<JsonNode, Schema> schemas = new ConcurrentHashMap<>();
    private final List<Route> routes;
    private final JsonNode document;

    public ApiContract(List<Route> routes) {
        this.routes = routes;
        this.document = OpenApi.document(routes, "test");
        document.at("/components/schemas").forEachEntry((name, schema) -> {
            if (!name.equals("Error") && schema.has("properties") && !schema.has("additionalProperties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        });
    }

    /** Fails unless the document lists the answer's status and media type, and its JSON fits. */
    public void check(Reply reply) {
        HttpRequest request = reply.response().request();
        routes.stream()
                .filter(route -> route.method().equals(request.method()))
                .filter(route -> request.uri().getRawPath().matches(route.path().replaceAll("\\{\\w+}", "[^/]+")))
                .findFirst()
                .ifPresent(
                        route -> assertThat(faults(route, reply.status(), reply.header("Content-Type"), reply.text()))
                                .as("%s answered %s %s", request, reply.status(), reply.text())
                                .isEmpty());
    }

    public List<String> faults(Route route, int status, String contentType, String body) {
        JsonNode responses = document.path("paths")
                .path(route.path())
                .path(route.method().toLowerCase(Locale.ROOT))
                .path("responses");
        boolean isError = status >= 400;
        JsonNode response = responses.path(String.valueOf(status));
        String mediaType = contentType.split(";", 2)[0];
        if (isError && mediaType.equals("text/html") && !route.path().startsWith("/api/")) {
            return List.of();
        }
        List<String> faults = response.isMissingNode()
                ? List.of("the status is not in the document")
                : faults(response, status, mediaType, body);
        return isError && !faults.isEmpty() ? faults(responses.path("default"), status, mediaType, body) : faults;
    }

    private List<String> faults(JsonNode response, int status, String mediaType, String body) {
        if (!response.has("content")) {
            // A redirect has a line of text, for a reader that does not follow it.
            return body.isEmpty() || status == 303 ? List.of() : List.of("the document has no body");
        }
        JsonNode schema = response.path("content").path(mediaType).path("schema");
        if (schema.isMissingNode()) {
            return List.of("the document has no " + mediaType);
        }
        if (!mediaType.equals("application/json")) {
            return List.of();
        }
        return schemas
                .computeIfAbsent(schema, this::compile)
                .validate(
                        Json.read(body, JsonNode.class),
                        context -> context.executionConfig(config -> config.formatAssertionsEnabled(true)))
                .stream()
                .map(Object::toString)
                .toList();
    }

    private Schema compile(JsonNode schema) {
        ObjectNode whole = schema.deepCopy();
        return registry.getSchema(whole.<ObjectNode>set("components", document.path("components")));
    }
}
