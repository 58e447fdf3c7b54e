package io.twolane.scheduler.dag;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.Place;
import io.twolane.config.notice.Recipients;
import io.twolane.scheduler.schedule.Cron;
import io.twolane.scheduler.schedule.Schedule;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.secret.SecretMasker;
import io.twolane.scheduler.secret.SensitiveKeys;
import io.twolane.scheduler.value.NamedDates;
import io.twolane.scheduler.value.ParamTypes;
import io.twolane.scheduler.value.VariableUse;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One version of a DAG.
 *
 * @param startsPaused whether it is paused when first seen
 * @param namesZone whether its file gives the zone
 * @param follows the DAGs whose every success starts a run of this one
 * @param followsAll whether a run starts only when all of those have succeeded for an interval
 * @param schedulePlace where the schedule is written
 */
public record Dag(
        String id,
        DagSource source,
        @Nullable String description,
        List<String> tags,
        DagInfo about,
        boolean startsPaused,
        boolean service,
        ZoneId zone,
        boolean namesZone,
        @Nullable Schedule schedule,
        List<String> follows,
        boolean followsAll,
        Place schedulePlace,
        int maxActiveRuns,
        @Nullable Duration timeout,
        Duration retention,
        ObjectNode params,
        ParamTypes paramTypes,
        NamedDates dates,
        List<VariableUse> variables,
        @Nullable Deadline deadline,
        NoticeRules notices,
        TaskGraph graph) {

    /** The schedule as it was written; empty for a DAG that runs only when triggered. */
    public String scheduleSummary() {
        if (schedule != null) {
            return schedule.summary();
        }
        if (service) {
            return "service";
        }
        return follows.isEmpty() ? "" : (followsAll ? "after all of " : "after ") + String.join(", ", follows);
    }

    public String scheduleInWords() {
        if (schedule != null) {
            return schedule.inWords();
        }
        if (service) {
            return "Always, while unpaused";
        }
        if (followsAll) {
            return "When " + String.join(" and ", follows) + " have succeeded for an interval";
        }
        return follows.isEmpty() ? "Only when triggered" : "When " + String.join(" or ", follows) + " succeeds";
    }

    /** The YAML text, with the defaults of sensitive params masked. */
    public String shownSource() {
        SecretMasker masker = new SecretMasker();
        masker.hide(SensitiveKeys.values(params));
        variables.forEach(use -> masker.hide(SensitiveKeys.values(use.key(), Objects.toString(use.usual(), ""))));
        return masker.mask(source.text());
    }

    /** Who is told of an event of a task or, with no task, of a run. */
    public Recipients recipients(@Nullable String task, NoticeEvent event) {
        if (event == NoticeEvent.DEADLINE) {
            return deadline == null ? Recipients.NONE : deadline.recipients();
        }
        if (task == null) {
            return notices.on(event);
        }
        return graph.has(task) ? graph.task(task).notices().on(event) : Recipients.NONE;
    }

    public boolean catchup() {
        return schedule instanceof Timetable timetable && timetable.catchup();
    }

    /** The schedule, if it repeats. */
    public @Nullable Timetable timetable() {
        return schedule instanceof Timetable timetable ? timetable : null;
    }

    /** A run's {@code ds}. A run that follows another has that one's day, unless this DAG names a zone. */
    public LocalDate day(Instant logicalDate, @Nullable LocalDate leaderDay) {
        return leaderDay == null || namesZone ? LocalDate.ofInstant(logicalDate, zone) : leaderDay;
    }

    /** How the schedule may fire at other times than its author expects. */
    public List<String> scheduleWarnings() {
        return schedule instanceof Timetable timetable && timetable.ticks() instanceof Cron cron
                ? cron.differencesFromAirflow()
                : List.of();
    }
}
