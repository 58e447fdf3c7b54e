package io.twolane.server.http;

import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a route answers on success.
 *
 * @param status unless the route names another
 * @param json the type that its JSON is written from, if it gives JSON
 * @param typeArguments of that type, if it is generic
 * @param otherMedia the media types that it gives apart from JSON
 */
public record RouteAnswer(int status, @Nullable Class<?> json, List<Type> typeArguments, List<String> otherMedia) {
    static RouteAnswer json(Class<?> type, String... otherMedia) {
        return new RouteAnswer(200, type, List.of(), List.of(otherMedia));
    }

    static RouteAnswer rows(Class<?> row) {
        return new RouteAnswer(200, Rows.class, List.of(row), List.of());
    }

    static RouteAnswer media(String mediaType) {
        return new RouteAnswer(200, null, List.of(), List.of(mediaType));
    }

    static RouteAnswer bodiless(int status) {
        return new RouteAnswer(status, null, List.of(), List.of());
    }
}
