package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.twolane.database.Json;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.LogPage;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.JsonReply;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The logs of attempts. */
final class LogRoutes {
    private static final String NDJSON = "application/x-ndjson";

    /** @param timestamp when the line was stored; left out for a log from before times were kept */
    record Line(
            String event,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Instant timestamp) {}

    /** The lines are made as they are written out, since a log can have millions. */
    record Log(Iterable<Line> content, @Nullable String continuationToken) {}

    private final Scheduler scheduler;

    LogRoutes(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void register(Routes routes) {
        TaskAddress.IN_QUERY
                .declare(routes.get(
                        TaskInstanceRoutes.TASK + "/logs/{try_number}",
                        Role.VIEWER,
                        "Read an attempt's log, as JSON or as " + NDJSON + "."))
                .query("token", Parameter.Type.STRING, "The last answer's continuation_token, to get only what is new.")
                .query("full_content", Parameter.Type.BOOLEAN, "Changes nothing: an answer has all that is stored.")
                .jsonOr(NDJSON, Log.class, this::answer);
    }

    private void answer(Request request, JsonReply<Log> json) throws IOException {
        Log log = read(request);
        if (!request.prefers(NDJSON)) {
            json.send(log);
            return;
        }
        if (log.continuationToken() != null) {
            request.context().header("Airflow-Continuation-Token", log.continuationToken());
        }
        OutputStream body =
                new BufferedOutputStream(request.context().contentType(NDJSON).outputStream());
        for (Line line : log.content()) {
            body.write(Json.MAPPER.writeValueAsBytes(line));
            body.write('\n');
        }
        body.flush();
    }

    private Log read(Request request) {
        String token = request.query("token").orElse("0");
        if (!token.matches("\\d{1,18}")) {
            throw new ApiException(400, "The token is not one that this route gave");
        }
        LogPage page = scheduler
                .logs()
                .readAll(
                        TaskAddress.IN_QUERY.instance(scheduler.tasks(), request),
                        TaskInstanceRoutes.number(request, "try_number"),
                        Long.parseLong(token));
        Iterable<Line> lines = () ->
                page.lines().map(line -> new Line(line.text(), line.time())).iterator();
        return new Log(lines, page.finished() ? null : String.valueOf(page.next()));
    }
}
