package io.twolane.server.console;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.DagStanding;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.dag.Dag;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The list of DAGs. Only those on the page that is asked for have their recent runs read. */
final class DagSummaries {
    private static final int RECENT_RUNS = 12;
    private static final int USUAL_ROWS = 25;
    private static final int MAX_ROWS = 200;
    private static final int MAX_FAILURES = 5;

    /** @param runs the newest first */
    record Row(
            String dagId,
            @Nullable String description,
            List<String> tags,
            List<String> owners,
            boolean isPaused,
            boolean isService,
            boolean isFailing,
            String schedule,
            String timezone,
            @Nullable Instant nextRunAfter,
            List<RunSummary> runs) {}

    /**
     * One page.
     *
     * @param total how many DAGs match
     * @param counts how many DAGs each value of {@code show} has, whatever the search
     * @param failures the latest few, of any DAG
     */
    record Summary(List<Row> rows, int total, Map<String, Long> counts, List<FailingDags.Failure> failures) {}

    private final Scheduler scheduler;

    DagSummaries(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void register(Routes routes) {
        routes.get("/api/console/dags", Role.VIEWER, "List DAGs with their recent runs, and say what is failing.")
                .query("search", Parameter.Type.STRING, "Text to find in the id, a tag, the owner or the description.")
                .query("show", Parameter.Type.STRING, "all (the default), failing, running or paused.")
                .query("tag", Parameter.Type.STRING, "Only the DAGs with this tag.")
                .query("order", Parameter.Type.STRING, "id (the default), last_run or next_run.")
                .paged()
                .json(Summary.class, this::summary);
    }

    private Summary summary(Request request) {
        List<DagStanding> all = scheduler.dags().standings();
        List<DagStanding> matching = DagChoice.of(request.query()).among(all);
        List<DagStanding> page = matching.stream()
                .skip(request.offset())
                .limit(request.limit(USUAL_ROWS, MAX_ROWS))
                .toList();
        Map<String, List<RunView>> recent = scheduler
                .runs()
                .latest(page.stream().map(each -> each.dag().id()).toList(), RECENT_RUNS);
        return new Summary(
                page.stream()
                        .map(each -> row(each, recent.getOrDefault(each.dag().id(), List.of())))
                        .toList(),
                matching.size(),
                counts(all),
                new FailingDags(scheduler).latest(all, MAX_FAILURES));
    }

    private static Map<String, Long> counts(List<DagStanding> all) {
        return Arrays.stream(DagChoice.Show.values())
                .collect(Collectors.toMap(
                        show -> show.name().toLowerCase(Locale.ROOT),
                        show -> all.stream().filter(show::includes).count()));
    }

    private static Row row(DagStanding standing, List<RunView> runs) {
        Dag dag = standing.dag();
        return new Row(
                dag.id(),
                dag.description(),
                dag.tags(),
                dag.about().owners(),
                standing.paused(),
                dag.service(),
                standing.failing(),
                dag.scheduleInWords(),
                dag.zone().getId(),
                standing.nextRunAfter(),
                runs.stream().map(RunSummary::of).toList());
    }
}
