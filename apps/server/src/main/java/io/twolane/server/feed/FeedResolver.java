package io.twolane.server.feed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.ConfigException;
import io.twolane.config.Suggestions;
import io.twolane.feed.Feed;
import io.twolane.feeddags.FeedDags;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.state.RunState;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.declaration.Declarations;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** The feeds in force, for routes. A feed whose file was saved a moment ago is waited for, not denied. */
public final class FeedResolver {
    private static final Duration CHECK_WAIT = Duration.ofSeconds(5);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final String LOAD_RUN = "upload__";

    /** A batch run that a route has started. */
    public record Run(String dagId, String dagRunId) {}

    private final Declarations declarations;
    private final FeedWatcher watcher;
    private final Scheduler scheduler;
    private final Runnable loadDags;

    public FeedResolver(Declarations declarations, FeedWatcher watcher, Scheduler scheduler, Runnable loadDags) {
        this.declarations = declarations;
        this.watcher = watcher;
        this.scheduler = scheduler;
        this.loadDags = loadDags;
    }

    /** The feed that the request's {@code {feed}} names. */
    public Feed of(Request request) {
        return adopted(request).feed();
    }

    public AdoptedFeed adopted(Request request) {
        String name = request.path("feed");
        return declarations.find(name).orElseGet(() -> {
            FeedWatcher.Snapshot now = reload();
            return now.feeds().stream()
                    .filter(adopted -> adopted.feed().name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> ApiException.notFound("there is no feed '" + name + "'; " + why(name, now)));
        });
    }

    /** Reads the folders now, and gives a worker a few seconds to check what has changed. */
    public FeedWatcher.Snapshot reload() {
        long deadline = System.nanoTime() + CHECK_WAIT.toNanos();
        FeedWatcher.Snapshot now = watcher.scan();
        while (!now.unchecked().isEmpty()
                && System.nanoTime() - deadline < 0
                && !scheduler.status().workers().isEmpty()) {
            LockSupport.parkNanos(POLL.toNanos());
            now = watcher.scan();
        }
        loadDags.run();
        return now;
    }

    Run runBatch(Request request, Feed feed, ObjectNode conf) {
        return started(
                request,
                trigger(request, batchDag(feed), TriggerRequest.manual().withConf(conf)));
    }

    /**
     * Makes sure that a run will read the files that are stored by now. One that is under way may have listed them
     * already, so another is queued behind it. Files that come while that one waits share it.
     */
    public Run loadFiles(Request request, Feed feed) {
        String dag = batchDag(feed);
        RunView run = scheduler.runs().latest(dag, 1).stream()
                .filter(last -> last.runId().startsWith(LOAD_RUN) && last.state() == RunState.QUEUED)
                .findFirst()
                .orElseGet(() -> trigger(request, dag, TriggerRequest.manual().withRunId(LOAD_RUN + Instant.now())));
        return started(request, run);
    }

    private String batchDag(Feed feed) {
        String dag = FeedDags.batchId(feed.name());
        if (scheduler.dags().find(dag).isEmpty()) {
            loadDags.run();
        }
        return dag;
    }

    private RunView trigger(Request request, String dag, TriggerRequest trigger) {
        return scheduler.runs().triggerOnce(dag, trigger.by(request.caller().name()));
    }

    private static Run started(Request request, RunView run) {
        request.audit("dag_id", run.dagId());
        request.audit("dag_run_id", run.runId());
        return new Run(run.dagId(), run.runId());
    }

    private static String why(String name, FeedWatcher.Snapshot now) {
        List<String> likely = List.of("feeds/" + name + ".yaml", "feeds/" + name + ".yml");
        Optional<ConfigException> fault = now.faults().stream()
                .filter(error -> likely.contains(error.place().file()))
                .findFirst();
        if (fault.isPresent()) {
            return "its file has an error: " + fault.get().getMessage();
        }
        if (now.unchecked().stream().anyMatch(likely::contains)) {
            return "its file is waiting for a worker to check it";
        }
        return Suggestions.hint(
                name, now.feeds().stream().map(adopted -> adopted.feed().name()).toList());
    }
}
