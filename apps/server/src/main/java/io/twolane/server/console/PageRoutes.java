package io.twolane.server.console;

import io.javalin.http.HttpStatus;
import io.twolane.scheduler.control.Dags;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.Caller;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.util.Map;
import java.util.Objects;

/** The addresses that a person opens. Signed in, each is the same shell, which the browser fills from the API. */
final class PageRoutes {
    private final HtmlTemplate shell = new HtmlTemplate("shell");
    private final HtmlTemplate signIn = new HtmlTemplate("sign-in");
    private final HtmlTemplate error = new HtmlTemplate("error");
    private final Dags dags;
    private final FeedResolver feeds;

    PageRoutes(Dags dags, FeedResolver feeds) {
        this.dags = dags;
        this.feeds = feeds;
    }

    void register(Routes routes) {
        routes.page("/", Role.VIEWER, "The overview.").html(request -> shell(request, "Overview"));
        list(routes, "/dags", Role.VIEWER, "DAGs");
        list(routes, "/runs", Role.VIEWER, "Runs");
        list(routes, "/pools", Role.VIEWER, "Pools");
        list(routes, "/variables", Role.VIEWER, "Variables");
        list(routes, "/users", Role.ADMIN, "Users");
        list(routes, "/tokens", Role.VIEWER, "Tokens");
        list(routes, "/audit", Role.ADMIN, "Audit log");
        routes.page("/password", Role.VIEWER, "The form for one's own password.")
                .html(request -> shell(request, "Password"));
        routes.page("/dags/{id}", Role.VIEWER, "A DAG's runs and logs.")
                .html(request -> shell(request, dags.get(request.path("id")).id()));
        routes.page("/feeds/{feed}", Role.VIEWER, "A feed's dashboard.").html(this::feed);
        routes.page("/feeds/{feed}/{section}", Role.VIEWER, "A feed's files, rejects and other data.")
                .html(this::feed);
        routes.page("/new-feed", Role.VIEWER, "The draft of a new feed.").html(request -> shell(request, "New feed"));
        routes.page("/sql", Role.VIEWER, "The SQL editor.").html(request -> shell(request, "SQL"));
        routes.page("/login", Role.ANYONE, "The sign-in form.").html(this::signIn);
        routes.errorPage((status, detail) -> error.fill(
                Map.of("title", HttpStatus.forStatus(status).getMessage(), "status", "" + status, "detail", detail)));
    }

    private void list(Routes routes, String path, Role role, String title) {
        routes.page(path, role, title + ", with search and filters.").html(request -> shell(request, title));
    }

    private String feed(Request request) {
        return shell(request, feeds.of(request).name());
    }

    private String shell(Request request, String title) {
        Caller caller = request.caller();
        return shell.fill(Map.of(
                "title", title,
                "user", caller.name(),
                "role", caller.role().toString(),
                "csrf", Objects.requireNonNullElse(caller.csrfToken(), "")));
    }

    private String signIn(Request request) {
        String refusal = switch (request.query("error").orElse("")) {
            case "invalid" -> "The name or the password is wrong.";
            case "throttled" -> "There were too many tries. Wait a minute, then try again.";
            default -> "";
        };
        String news = request.query("password").isPresent() ? "The password is changed. Sign in with the new one." : "";
        String next = request.query("next").orElse("/");
        return signIn.fill(Map.of("title", "Sign in", "refusal", refusal, "news", news, "next", next));
    }
}
