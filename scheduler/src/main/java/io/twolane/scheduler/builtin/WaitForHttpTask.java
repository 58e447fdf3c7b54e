package io.twolane.scheduler.builtin;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Durations;
import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import io.twolane.web.WebClient;
import io.twolane.web.WebRequest;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;

/** Repeats a request until its answer is the one wanted, holding no slot in between. */
final class WaitForHttpTask implements TaskType {
    private static final int MAX_READ = 1 << 20;
    private static final int MAX_LOGGED = 2_000;
    private static final int MAX_SHOWN = 100;
    private static final Duration ONE_LOOK = Duration.ofSeconds(30);

    private final WebClient web = new WebClient();

    @Override
    public String name() {
        return "wait_for_http";
    }

    @Override
    public Set<String> keys() {
        Set<String> keys = new HashSet<>(HttpCall.KEYS);
        keys.addAll(List.of("contains", "until"));
        return WaitKeys.and(keys);
    }

    @Override
    public void check(YamlNode task) {
        HttpCall.check(task);
        task.get("contains").optional(text -> TextTemplate.check(text, ""));
        task.get("until").entries().values().forEach(wanted -> {
            if (wanted.items().isEmpty()) {
                throw wanted.error("'" + wanted.key() + "' needs the value to wait for, or a list of them");
            }
            wanted.items().forEach(item -> TextTemplate.check(item, ""));
        });
        WaitKeys.check(task);
    }

    @Override
    public Outcome run(TaskContext context) throws InterruptedException {
        WebRequest request = HttpCall.request(context, ONE_LOOK);
        context.log(request.method() + " to " + request.url());
        CompletableFuture<WebClient.Answer> exchange = web.send(request, MAX_READ);
        try {
            return judge(exchange.get(ONE_LOOK.toSeconds(), TimeUnit.SECONDS), context);
        } catch (ExecutionException e) {
            return waiting("an answer; the request failed: " + e.getCause(), context);
        } catch (TimeoutException e) {
            return waiting("an answer; none came in " + Durations.format(ONE_LOOK), context);
        } finally {
            exchange.cancel(true);
        }
    }

    private static Outcome judge(WebClient.Answer answer, TaskContext context) {
        int status = answer.status();
        context.log("Status " + status);
        context.log(
                answer.body().substring(0, Math.min(MAX_LOGGED, answer.body().length())));
        if (!HttpCall.isExpected(status, context.task())) {
            // No amount of waiting mends credentials.
            return status == 401 || status == 403
                    ? Outcome.fail("HTTP status " + status)
                    : waiting("another status than " + status, context);
        }
        Optional<String> lacking = context.task()
                .get("contains")
                .optional(text -> TextTemplate.fill(text, context, UnaryOperator.identity()))
                .filter(text -> !answer.body().contains(text))
                .map(text -> "an answer that contains '" + text + "'")
                .or(() -> unmetField(answer.body(), context));
        if (lacking.isPresent()) {
            return waiting(lacking.get(), context);
        }
        HttpCall.passOn(answer, context);
        return Outcome.success();
    }

    private static Optional<String> unmetField(String body, TaskContext context) {
        for (YamlNode field : context.task().get("until").entries().values()) {
            List<String> wanted = field.items().stream()
                    .map(item -> TextTemplate.fill(item, context, UnaryOperator.identity()))
                    .toList();
            JsonNode found;
            try {
                found = Json.MAPPER
                        .readTree(body)
                        .at("/" + field.key().replace("/", "~1").replace('.', '/'));
            } catch (JsonProcessingException e) {
                return Optional.of("an answer that is JSON of at most 1 MB");
            }
            if (!found.isValueNode() || !wanted.contains(found.asText())) {
                String now = found.isMissingNode() ? "missing" : found.toString();
                return Optional.of(field.key() + " to be " + String.join(" or ", wanted)
                        + (now.length() > MAX_SHOWN ? "" : "; it is " + now));
            }
        }
        return Optional.empty();
    }

    private static Outcome waiting(String what, TaskContext context) {
        return Outcome.waitFor(PokeInterval.of(context.task(), PokeInterval.REMOTE), "waiting for " + what);
    }
}
