package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.control.DagView;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.Interval;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A DAG, as Airflow writes it. Airflow lacks {@code is_service}. */
record DagResponse(
        @JsonUnwrapped DagName name,
        boolean isPaused,
        boolean isStale,
        boolean isService,
        @Nullable String description,
        List<String> owners,
        List<Tag> tags,
        @JsonUnwrapped Timetable timetable,
        int maxActiveRuns,
        int maxActiveTasks,
        boolean hasImportErrors,
        Instant lastParsedTime,
        @JsonUnwrapped Location location,
        @JsonUnwrapped Fixed fixed) {

    record Collection(List<DagResponse> dags, long totalEntries) {}

    record Tag(@JsonUnwrapped DagName dag, String name) {}

    record Timetable(
            @Nullable String timetableSummary,
            String timetableDescription,
            @Nullable Instant nextDagrunLogicalDate,
            @Nullable Instant nextDagrunDataIntervalStart,
            @Nullable Instant nextDagrunDataIntervalEnd,
            @Nullable Instant nextDagrunRunAfter) {
        static Timetable of(DagView view) {
            Dag dag = view.dag();
            Interval next = view.nextInterval();
            return new Timetable(
                    dag.scheduleSummary().isEmpty() ? null : dag.scheduleSummary(),
                    dag.scheduleInWords(),
                    next == null ? null : next.start(),
                    next == null ? null : next.start(),
                    next == null ? null : next.end(),
                    view.nextRunAfter());
        }
    }

    record Location(String fileloc, String relativeFileloc, String fileToken, String bundleName) {
        static Location of(String file) {
            String token = Base64.getUrlEncoder().encodeToString(file.getBytes(StandardCharsets.UTF_8));
            return new Location(file, file, token, DagVersionResponse.BUNDLE);
        }
    }

    /** Fields of Airflow's that have no meaning here, but that its clients may look up. */
    record Fixed(
            boolean timetablePartitioned,
            int maxConsecutiveFailedDagRuns,
            boolean hasTaskConcurrencyLimits,
            @Nullable String bundleVersion,
            @Nullable Instant lastExpired,
            @Nullable Double lastParseDuration,
            @Nullable List<String> allowedRunTypes) {
        static final Fixed VALUES = new Fixed(false, 0, false, null, null, null, null);
    }

    static DagResponse of(DagView view) {
        Dag dag = view.dag();
        DagName name = DagName.of(dag.id());
        return new DagResponse(
                name,
                view.paused(),
                view.stale(),
                dag.service(),
                dag.description(),
                dag.about().owners(),
                dag.tags().stream().map(tag -> new Tag(name, tag)).toList(),
                Timetable.of(view),
                dag.maxActiveRuns(),
                maxActiveTasks(dag),
                view.broken(),
                view.version().createdAt(),
                Location.of(dag.source().file()),
                Fixed.VALUES);
    }

    static Collection of(Page<DagView> page) {
        return new Collection(page.items().stream().map(DagResponse::of).toList(), page.total());
    }

    /** With no limit of the DAG's own, this is as many as there can be. */
    private static int maxActiveTasks(Dag dag) {
        Integer limit = dag.graph().maxActiveTasks();
        long each = dag.graph().tasks().stream()
                .map(task -> task.flow().forEach())
                .mapToLong(forEach -> forEach == null ? 1 : forEach.maxItems())
                .sum();
        return limit == null ? (int) Math.min(Integer.MAX_VALUE, dag.maxActiveRuns() * each) : limit;
    }
}
