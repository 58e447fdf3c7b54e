package io.twolane.server.http;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.twolane.database.Json;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns whatever a route threw into {@code {"detail": ...}} and a status. */
final class ExceptionMapper {
    private static final Logger LOG = LoggerFactory.getLogger(ExceptionMapper.class);

    /** PostgreSQL's classes for a broken connection, a lack of resources and a shutdown. */
    private static final List<String> AWAY_STATES = List.of("08", "53", "57P");

    private final Routes routes;

    ExceptionMapper(Routes routes) {
        this.routes = routes;
    }

    ApiException explain(Exception failure, Context context) {
        if (failure instanceof ApiException known) {
            return known;
        }
        if (failure instanceof HttpResponseException unrouted) {
            return unrouted(unrouted, context);
        }
        return routes.translate(failure).or(() -> outage(failure)).orElseGet(() -> {
            String reference = UUID.randomUUID().toString().substring(0, 8);
            LOG.error("{} {} failed, reference {}", context.method(), context.path(), reference, failure);
            return new ApiException(500, "the server failed; its log has the cause under " + reference);
        });
    }

    void answer(Exception failure, Context context) {
        ApiException error = explain(failure, context);
        if (context.res().isCommitted()) {
            // The status has gone out, so only a broken connection can tell the caller that the rest is missing.
            JettyErrors.abort(context, failure);
            return;
        }
        context.res().resetBuffer();
        context.removeHeader("Content-Disposition").status(error.status());
        if (error.status() == 503) {
            context.header("Retry-After", "5");
        }
        Optional<Routes.ErrorPage> page = routes.findErrorPage().filter(unused -> wantsPage(context));
        if (page.isPresent()) {
            context.contentType("text/html; charset=utf-8").result(page.get().render(error.status(), error.detail()));
        } else if (!error.location().isEmpty() && context.path().startsWith("/api/v2/")) {
            Map<String, Object> fault = Map.of("loc", error.location(), "msg", error.detail(), "type", "value_error");
            new JsonReply<>(context.status(422)).send(Map.of("detail", List.of(fault)));
        } else {
            new JsonReply<>(context).send(error.fields());
        }
    }

    static String body(String detail) {
        return Json.write(Map.of("detail", detail));
    }

    private static boolean wantsPage(Context context) {
        return !context.path().startsWith("/api/")
                && String.valueOf(context.header("Accept")).contains("text/html");
    }

    private static ApiException unrouted(HttpResponseException failure, Context context) {
        if (failure.getStatus() == 405) {
            String allowed = String.join(", ", failure.getDetails().values());
            context.header("Allow", allowed);
            return new ApiException(405, context.path() + " takes " + allowed + ", not " + context.method());
        }
        return failure.getStatus() == 404
                ? ApiException.notFound("there is no route " + context.path())
                : new ApiException(failure.getStatus(), String.valueOf(failure.getMessage()));
    }

    private static Optional<ApiException> outage(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql && isAway(sql)) {
                return away("PostgreSQL", cause);
            }
            if (cause instanceof RetriableException) {
                return away("Kafka", cause);
            }
        }
        return Optional.empty();
    }

    private static boolean isAway(SQLException failure) {
        return failure instanceof SQLTransientConnectionException
                || AWAY_STATES.stream().anyMatch(String.valueOf(failure.getSQLState())::startsWith);
    }

    private static Optional<ApiException> away(String service, Throwable cause) {
        LOG.warn("{} is not answering: {}", service, cause.toString());
        return Optional.of(new ApiException(503, service + " is not answering; try again shortly"));
    }
}
