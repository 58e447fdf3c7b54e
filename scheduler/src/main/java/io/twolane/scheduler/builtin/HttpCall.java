package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.web.WebClient;
import io.twolane.web.WebRequest;
import io.twolane.web.WebUrl;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The request that a task describes. A run's values can fill in its path, query, headers and JSON, but not its host. */
final class HttpCall {
    static final Set<String> KEYS = Set.of("url", "connection", "method", "headers", "body", "json", "expect");

    private static final List<String> METHODS = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");
    private static final int MAX_PASSED_ON = 8 * 1024;

    private HttpCall() {}

    static void check(YamlNode task) {
        YamlNode url = task.get("url");
        if (task.get("connection").optional(Ids::read).isEmpty()) {
            if (url.text().matches("[^/]*(//[^/?]*)?\\$\\{.*")) {
                throw url.error("a run's values may fill in the path and the query of 'url', but not its host");
            }
            url.as(text -> WebUrl.parse(TextTemplate.check(url, "x")));
        } else if (url.isPresent() && !TextTemplate.check(url, "x").matches("[/?]\\S*")) {
            throw url.error("with a connection, 'url' is the rest of the address and starts with '/' or '?'");
        }
        method(task);
        expected(task);
        HttpHeaders.check(task.get("headers"));
        if (task.get("body").optional(YamlNode::text).isPresent()
                && task.get("json").isPresent()) {
            throw task.get("json").error("give either 'body' or 'json'");
        }
        JsonTemplate.check(task.get("json"));
    }

    static boolean isExpected(int status, YamlNode task) {
        List<Integer> expected = expected(task);
        return expected.isEmpty() ? status / 100 == 2 : expected.contains(status);
    }

    static void passOn(WebClient.Answer answer, TaskContext context) {
        context.put("status", String.valueOf(answer.status()));
        if (answer.body().length() <= MAX_PASSED_ON) {
            context.put("body", answer.body());
        }
    }

    /** {@code patience} is how long the server may be silent; zero for no limit. */
    static WebRequest request(TaskContext context, Duration patience) {
        YamlNode task = context.task();
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        String body = task.get("body").optional(YamlNode::text).orElse(null);
        if (task.get("json").isPresent()) {
            body = Json.write(JsonTemplate.fill(task.get("json"), context));
            headers.put("Content-Type", "application/json");
        }
        headers.putAll(HttpHeaders.resolve(task.get("headers"), context));
        return new WebRequest(method(task), address(context), headers, body, patience);
    }

    private static WebUrl address(TaskContext context) {
        YamlNode url = context.task().get("url");
        String base = context.task()
                .get("connection")
                .optional(name -> context.connection(name.text()))
                .orElse("");
        String rest = url.optional(node -> TextTemplate.fill(node, context, (name, value) -> encode(name, value, node)))
                .orElse("");
        try {
            return WebUrl.parse(rest.startsWith("/") ? base.replaceFirst("/$", "") + rest : base + rest);
        } catch (IllegalArgumentException e) {
            throw url.error(String.valueOf(e.getMessage()));
        }
    }

    private static String encode(String name, String value, YamlNode url) {
        if (value.equals("..")) {
            throw url.error("the value '..' cannot be part of a URL");
        }
        String encoded = URLEncoder.encode(value, StandardCharsets.UTF_8).replace("+", "%20");
        return TextTemplate.isOwnDate(name) ? encoded.replace("%2F", "/") : encoded;
    }

    private static String method(YamlNode task) {
        String usual = task.get("body").isPresent() || task.get("json").isPresent() ? "POST" : "GET";
        String method =
                task.get("method").optional(YamlNode::text).orElse(usual).toUpperCase(Locale.ROOT);
        if (!METHODS.contains(method)) {
            throw task.get("method").error("'method' must be one of " + String.join(", ", METHODS));
        }
        return method;
    }

    private static List<Integer> expected(YamlNode task) {
        return task.get("expect").items().stream()
                .map(item -> item.integer(100, 599))
                .toList();
    }
}
