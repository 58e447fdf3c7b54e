package io.twolane.server.http;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One route.
 *
 * @param path with its parameters in braces, as in {@code /api/feeds/{feed}}
 * @param role the least that may call it
 * @param page whether a browser shows it, so that a caller who is signed out is sent to sign in
 * @param fields of its JSON body
 * @param accepts the media type of its body, if it takes one
 * @param action its name in the audit log, if it is recorded there
 * @param status what it answers on success
 * @param otherStatuses those that its handler may choose instead, with the same body
 */
public record Route(
        String method,
        String path,
        Role role,
        String summary,
        boolean page,
        List<Parameter> parameters,
        List<Parameter> fields,
        @Nullable String accepts,
        @Nullable String action,
        int status,
        List<Integer> otherStatuses,
        RouteAnswer answer,
        Handler handler) {

    /** Answers a request by itself. */
    @FunctionalInterface
    public interface Handler {
        void handle(Request request) throws IOException;
    }

    public boolean changes() {
        return !method.equals("GET");
    }

    /** A route being declared. One of the {@link AnswerForms} completes it. */
    public static final class Builder extends AnswerForms {
        private final String method;
        private final String path;
        private final Role role;
        private final String summary;
        private final boolean page;
        private final Consumer<Route> registry;
        private final List<Parameter> parameters = new ArrayList<>();
        private final List<Parameter> fields = new ArrayList<>();
        private final List<Integer> otherStatuses = new ArrayList<>();
        private @Nullable String accepts;
        private @Nullable String action;
        private boolean unaudited;
        private @Nullable Integer status;

        Builder(String method, String path, Role role, String summary, boolean page, Consumer<Route> registry) {
            this.method = method;
            this.path = path;
            this.role = role;
            this.summary = summary;
            this.page = page;
            this.registry = registry;
        }

        public Builder query(String name, Parameter.Type type, String description) {
            parameters.add(new Parameter(name, type, description));
            return this;
        }

        /** Declares the parameters that {@link Request#limit} and {@link Request#offset} read. */
        public Builder paged() {
            return query("limit", Parameter.Type.INTEGER, "The most rows to give.")
                    .query("offset", Parameter.Type.INTEGER, "How many rows to skip.");
        }

        public Builder field(String name, Parameter.Type type, String description) {
            fields.add(new Parameter(name, type, description));
            return accepts("application/json");
        }

        public Builder accepts(String mediaType) {
            accepts = mediaType;
            return this;
        }

        public Builder status(int onSuccess) {
            status = onSuccess;
            return this;
        }

        /** Names a status that the handler may set instead. */
        public Builder orStatus(int other) {
            otherStatuses.add(other);
            return this;
        }

        /** Records each call in the audit log, under a name such as {@code dag.trigger}. */
        public Builder audit(String name) {
            action = name;
            return this;
        }

        /** Says that calls are left out of the audit log on purpose, although the method is not GET. */
        public Builder unaudited() {
            unaudited = true;
            return this;
        }

        @Override
        void complete(RouteAnswer answer, Handler handler) {
            Route route = new Route(
                    method,
                    path,
                    role,
                    summary,
                    page,
                    List.copyOf(parameters),
                    List.copyOf(fields),
                    accepts,
                    action,
                    status == null ? answer.status() : status,
                    List.copyOf(otherStatuses),
                    answer,
                    handler);
            if (route.changes() && action == null && !unaudited) {
                throw new IllegalStateException(method + " " + path + " must declare audit(...) or unaudited()");
            }
            registry.accept(route);
        }
    }
}
