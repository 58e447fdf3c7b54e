package io.twolane.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The OpenAPI document of a set of routes. */
public final class OpenApi {
    private static final Pattern PATH_PARAMETER = Pattern.compile("\\{(\\w+)}");

    private OpenApi() {}

    /** Adds the routes that serve the document, which covers those declared later too. */
    public static void register(Routes routes, String version) {
        AtomicReference<@Nullable ObjectNode> made = new AtomicReference<>();
        for (String path : List.of("/api/openapi.json", "/openapi.json")) {
            routes.get(path, Role.VIEWER, "This document.")
                    .json(
                            ObjectNode.class,
                            request -> Objects.requireNonNull(made.updateAndGet(
                                    known -> known == null ? document(routes.all(), version) : known)));
        }
    }

    public static ObjectNode document(List<Route> routes, String version) {
        ObjectNode document = Json.MAPPER.createObjectNode().put("openapi", "3.1.0");
        document.putObject("info").put("title", "Twolane").put("version", version);
        ArrayNode security = document.putArray("security");
        for (String scheme : List.of("basic", "bearer")) {
            security.addObject().putArray(scheme);
            document.withObject("/components/securitySchemes/" + scheme)
                    .put("type", "http")
                    .put("scheme", scheme);
        }
        ObjectNode error = document.withObject("/components/schemas/Error").put("type", "object");
        error.putArray("required").add("detail");
        error.withObject("/properties/detail").put("description", "What went wrong.");
        error.withObject("/properties/line").put("type", "integer").put("description", "Of a fault in a feed's text.");
        error.withObject("/properties/reason")
                .put("type", "string")
                .put("description", "The detail without that line.");
        ObjectNode paths = document.putObject("paths");
        AnswerSchemas schemas = new AnswerSchemas();
        for (Route route : routes) {
            ObjectNode operation = paths.withObjectProperty(route.path()).putObject(lower(route.method()));
            describe(route, operation);
            responses(route, operation.putObject("responses"), schemas);
        }
        document.withObject("/components/schemas").setAll(schemas.definitions());
        return document;
    }

    private static void describe(Route route, ObjectNode operation) {
        operation
                .put("operationId", lower(route.method()) + route.path().replaceAll("\\W+", "_"))
                .put("summary", route.summary())
                .put("x-role", route.role().toString());
        operation.putArray("tags").add(tag(route));
        if (route.role() == Role.ANYONE) {
            operation.putArray("security");
        }
        if (route.action() != null) {
            operation.put("x-audit-action", route.action());
        }
        parameters(route, operation.putArray("parameters"));
        if (route.accepts() != null) {
            ObjectNode content = operation.withObject("/requestBody/content").putObject(route.accepts());
            if (route.fields().isEmpty()) {
                content.set("schema", bytes(route.accepts()));
            }
            for (Parameter field : route.fields()) {
                content.withObjectProperty("schema")
                        .put("type", "object")
                        .withObjectProperty("properties")
                        .set(field.name(), field(field));
            }
        }
    }

    private static ObjectNode field(Parameter field) {
        ObjectNode schema = schema(field.type()).put("description", field.description());
        if (field.type() == Parameter.Type.LIST) {
            // Otherwise a generated client sends an empty list for one that was left out.
            schema.putArray("type").add("array").add("null");
        }
        return schema;
    }

    private static void responses(Route route, ObjectNode responses, AnswerSchemas schemas) {
        RouteAnswer answer = route.answer();
        ObjectNode content = Json.MAPPER.createObjectNode();
        if (answer.json() != null) {
            content.putObject(JsonReply.MEDIA_TYPE)
                    .set("schema", schemas.reference(answer.json(), answer.typeArguments()));
        }
        answer.otherMedia().forEach(type -> content.putObject(type).set("schema", bytes(type)));
        Stream.concat(Stream.of(route.status()), route.otherStatuses().stream()).forEach(status -> {
            ObjectNode response = responses
                    .putObject(String.valueOf(status))
                    .put("description", status < 400 ? "Success." : "A failure, with the body of a success.");
            if (!content.isEmpty()) {
                response.set("content", content);
            }
        });
        if (route.page() && route.role() != Role.ANYONE) {
            responses.withObjectProperty("303").put("description", "The caller must sign in first.");
        }
        responses
                .putObject("default")
                .put("description", "An error.")
                .withObject("/content/application~1json/schema")
                .put("$ref", "#/components/schemas/Error");
    }

    private static void parameters(Route route, ArrayNode parameters) {
        Matcher inPath = PATH_PARAMETER.matcher(route.path());
        while (inPath.find()) {
            parameters
                    .addObject()
                    .put("name", inPath.group(1))
                    .put("in", "path")
                    .put("required", true)
                    .set("schema", schema(Parameter.Type.STRING));
        }
        for (Parameter parameter : route.parameters()) {
            parameters
                    .addObject()
                    .put("name", parameter.name())
                    .put("in", "query")
                    .put("description", parameter.description())
                    .set("schema", schema(parameter.type()));
        }
    }

    private static ObjectNode schema(Parameter.Type type) {
        ObjectNode schema = Json.MAPPER.createObjectNode();
        return switch (type) {
            case STRING, INTEGER, NUMBER, BOOLEAN, OBJECT -> schema.put("type", lower(type.name()));
            case TIME -> schema.put("type", "string").put("format", "date-time");
            case OBJECTS -> schema.put("type", "array").set("items", schema(Parameter.Type.OBJECT));
            case LIST -> schema.put("type", "array").set("items", schema(Parameter.Type.STRING));
        };
    }

    /** The schema of a body that has no fields. */
    private static ObjectNode bytes(String mediaType) {
        if (mediaType.equals(JsonReply.MEDIA_TYPE) || mediaType.equals("application/x-www-form-urlencoded")) {
            return schema(Parameter.Type.OBJECT);
        }
        ObjectNode text = schema(Parameter.Type.STRING);
        return mediaType.startsWith("text/") ? text : text.put("format", "binary");
    }

    /** The first part of the path that says what the route is about. */
    private static String tag(Route route) {
        return route.page() ? "console" : route.path().replaceFirst("^(?:/api(?:/v2)?)?/(\\w+).*", "$1");
    }

    private static String lower(String text) {
        return text.toLowerCase(Locale.ROOT);
    }
}
