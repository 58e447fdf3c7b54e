package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import io.twolane.web.WebClient;
import io.twolane.web.WebRequest;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** Makes one HTTP request. */
final class HttpTask implements TaskType {
    private static final int MAX_LOGGED = 64 * 1024;
    private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(10);

    private final WebClient web = new WebClient();

    @Override
    public String name() {
        return "http";
    }

    @Override
    public Set<String> keys() {
        return HttpCall.KEYS;
    }

    @Override
    public void check(YamlNode task) {
        HttpCall.check(task);
    }

    @Override
    public Outcome run(TaskContext context) throws InterruptedException {
        WebRequest request =
                HttpCall.request(context, context.task().get("timeout").isPresent() ? Duration.ZERO : USUAL_TIMEOUT);
        String target = request.method() + " to " + request.url();
        context.log(target);
        CompletableFuture<WebClient.Answer> exchange = web.send(request, MAX_LOGGED);
        try {
            return judge(exchange.get(), context);
        } catch (ExecutionException e) {
            return Outcome.fail(target + " failed: " + e.getCause());
        } finally {
            exchange.cancel(true);
        }
    }

    private static Outcome judge(WebClient.Answer answer, TaskContext context) {
        context.log("Status " + answer.status());
        context.log(answer.body());
        if (!HttpCall.isExpected(answer.status(), context.task())) {
            return Outcome.fail("HTTP status " + answer.status());
        }
        HttpCall.passOn(answer, context);
        return Outcome.success();
    }
}
