package io.twolane.server.console;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.DagView;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.state.RunState;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The overview's list of DAGs, each with its recent runs. */
final class DagSummaries {
    private static final int RECENT_RUNS = 12;
    private static final int USUAL_ROWS = 25;
    private static final int MAX_ROWS = 200;
    private static final int MAX_FAILURES = 5;

    private enum Show {
        ALL,
        FAILING,
        RUNNING,
        PAUSED
    }

    /** @param runs the newest first */
    record Row(
            String dagId,
            @Nullable String description,
            boolean isPaused,
            boolean isService,
            boolean isFailing,
            String schedule,
            String timezone,
            @Nullable Instant nextRunAfter,
            List<RunSummary> runs) {
        private boolean isAmong(Show show) {
            return switch (show) {
                case ALL -> true;
                case FAILING -> isFailing;
                case RUNNING -> runs.stream().anyMatch(run -> run.state().equals(RunState.RUNNING.word()));
                case PAUSED -> isPaused;
            };
        }
    }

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
                .query("search", Parameter.Type.STRING, "Text to find in the id or a tag.")
                .query("show", Parameter.Type.STRING, "all (the default), failing, running or paused.")
                .paged()
                .json(Summary.class, this::summary);
    }

    private Summary summary(Request request) {
        Show show = request.query().choice("show", Show.class).orElse(Show.ALL);
        List<DagView> dags = scheduler.dags().all().stream()
                .filter(dag -> !dag.stale())
                .sorted(Comparator.comparing(DagView::id))
                .toList();
        Map<String, List<RunView>> recent = scheduler.runs().latest(RECENT_RUNS);
        FailingDags failures = new FailingDags(scheduler.tasks(), dags, recent);
        Set<String> found = dags.stream()
                .filter(matches(request.query("search").orElse("")))
                .map(DagView::id)
                .collect(Collectors.toSet());
        List<Row> all = dags.stream()
                .map(dag -> row(dag, recent.getOrDefault(dag.id(), List.of()), failures.has(dag.id())))
                .toList();
        List<Row> matching = all.stream()
                .filter(row -> row.isAmong(show) && found.contains(row.dagId()))
                .toList();
        List<Row> page = matching.stream()
                .skip(request.offset())
                .limit(request.limit(USUAL_ROWS, MAX_ROWS))
                .toList();
        return new Summary(page, matching.size(), counts(all), failures.latest(MAX_FAILURES));
    }

    private static Predicate<DagView> matches(String search) {
        String text = search.strip().toLowerCase(Locale.ROOT);
        return dag -> Stream.concat(Stream.of(dag.id()), dag.dag().tags().stream())
                .anyMatch(name -> name.toLowerCase(Locale.ROOT).contains(text));
    }

    private static Map<String, Long> counts(List<Row> rows) {
        return Arrays.stream(Show.values())
                .collect(Collectors.toMap(
                        show -> show.name().toLowerCase(Locale.ROOT),
                        show -> rows.stream().filter(row -> row.isAmong(show)).count()));
    }

    private static Row row(DagView view, List<RunView> runs, boolean failing) {
        return new Row(
                view.id(),
                view.dag().description(),
                view.paused(),
                view.dag().service(),
                failing,
                view.scheduleInWords(),
                view.dag().zone().getId(),
                view.nextRunAfter(),
                runs.stream().map(RunSummary::of).toList());
    }
}
