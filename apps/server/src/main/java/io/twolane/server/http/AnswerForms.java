package io.twolane.server.http;

import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * The ways to complete a route. Each says what the route answers and takes a handler that gives just that, so the
 * OpenAPI document cannot differ from the code. {@link AnswerSchemas} says how a type becomes a schema.
 */
public abstract sealed class AnswerForms permits Route.Builder {
    /** Gives the value that is sent. */
    @FunctionalInterface
    public interface Giving<T> {
        T answer(Request request) throws IOException;
    }

    /** Sends the JSON when it is ready, or writes another media type by itself. */
    @FunctionalInterface
    public interface Sending<T> {
        void answer(Request request, JsonReply<T> json) throws IOException;
    }

    AnswerForms() {}

    /** The type is a record, or a sealed interface of records. */
    public <T> void json(Class<T> type, Giving<? extends T> handler) {
        sending(type, (request, json) -> json.send(handler.answer(request)));
    }

    /** Answers {@code {"rows": [...]}}. */
    public <T> void rows(Class<T> row, Giving<List<T>> handler) {
        complete(
                RouteAnswer.rows(row),
                request -> new JsonReply<Rows<T>>(request.context()).send(new Rows<>(handler.answer(request))));
    }

    /** For a handler that streams its answer, or passes on a worker's. */
    public <T> void sending(Class<T> type, Sending<T> handler) {
        complete(RouteAnswer.json(type), request -> handler.answer(request, new JsonReply<>(request.context())));
    }

    public <T> void jsonOrCsv(Class<T> type, Sending<T> handler) {
        jsonOr("text/csv", type, handler);
    }

    public <T> void jsonOr(String mediaType, Class<T> type, Sending<T> handler) {
        complete(
                RouteAnswer.json(type, mediaType),
                request -> handler.answer(request, new JsonReply<>(request.context())));
    }

    public void text(String mediaType, Giving<String> handler) {
        download(
                mediaType,
                request -> request.context()
                        .contentType(mediaType + "; charset=utf-8")
                        .result(handler.answer(request).getBytes(StandardCharsets.UTF_8)));
    }

    public void html(Giving<String> handler) {
        text("text/html", handler);
    }

    /** The handler writes the body itself. */
    public void download(String mediaType, Route.Handler handler) {
        complete(RouteAnswer.media(mediaType.split(";", 2)[0]), handler);
    }

    /** Answers 204. */
    public void empty(Route.Handler handler) {
        complete(RouteAnswer.bodiless(204), handler);
    }

    /** Answers 303, to the address that the handler gives. */
    public void redirect(Giving<String> handler) {
        complete(
                RouteAnswer.bodiless(303),
                request -> request.context().redirect(handler.answer(request), HttpStatus.SEE_OTHER));
    }

    abstract void complete(RouteAnswer answer, Route.Handler handler);
}
