package io.twolane.scheduler.control;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.run.NewRun;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.StorableText;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request for a run. Whatever is left out has a default. */
public record TriggerRequest(
        @Nullable String runId,
        ObjectNode conf,
        @Nullable Instant logicalDate,
        @Nullable Interval interval,
        @Nullable Instant runAfter,
        @Nullable String user,
        @Nullable String note) {
    /** A conf must fit into one environment variable, even as four bytes a character. */
    private static final int MAX_CONF_LENGTH = 30_000;

    public static TriggerRequest manual() {
        return new TriggerRequest(null, Json.MAPPER.createObjectNode(), null, null, null, null, null);
    }

    public TriggerRequest withRunId(String id) {
        return new TriggerRequest(id, conf, logicalDate, interval, runAfter, user, note);
    }

    public TriggerRequest withConf(ObjectNode values) {
        return new TriggerRequest(runId, values, logicalDate, interval, runAfter, user, note);
    }

    public TriggerRequest withLogicalDate(Instant date) {
        return new TriggerRequest(runId, conf, date, interval, runAfter, user, note);
    }

    public TriggerRequest by(String name) {
        return new TriggerRequest(runId, conf, logicalDate, interval, runAfter, name, note);
    }

    NewRun toRun(Dag dag, Instant now) {
        if (runId != null && (!runId.matches("[\\w.~:+-]{1,250}") || runId.matches("[.~]+"))) {
            throw SchedulerException.invalid("A run id holds 1 to 250 letters, digits and the characters _ . ~ : + -");
        }
        if (runId != null && runId.matches("(scheduled|backfill|asset_triggered|service)__.*")) {
            throw SchedulerException.invalid("The run id '" + runId + "' starts as the scheduler's own do");
        }
        if (interval != null && interval.end().isBefore(interval.start())) {
            throw SchedulerException.invalid("The data interval ends before it starts");
        }
        check(dag, conf);
        Instant after = runAfter == null ? now : runAfter;
        return new NewRun(
                runId == null ? RunType.MANUAL.runId(now) : runId,
                RunType.MANUAL,
                logicalDate,
                interval == null ? usualInterval(dag.timetable(), after) : interval,
                after,
                conf,
                user,
                note == null ? null : StorableText.storable(note),
                null);
    }

    static void check(Dag dag, ObjectNode conf) {
        try {
            if (Json.write(conf).length() > MAX_CONF_LENGTH) {
                throw SchedulerException.invalid("A conf holds at most " + MAX_CONF_LENGTH + " characters of JSON");
            }
        } catch (UncheckedIOException e) {
            throw SchedulerException.invalid("The conf holds a number that is too large to write out");
        }
        List<String> faults = dag.paramTypes().faults(conf);
        if (!faults.isEmpty()) {
            throw SchedulerException.invalid(String.join(". ", faults).replace("?. ", "? "));
        }
    }

    private Interval usualInterval(@Nullable Timetable timetable, Instant after) {
        if (timetable == null) {
            Instant moment = logicalDate == null ? after : logicalDate;
            return new Interval(moment, moment);
        }
        return logicalDate == null ? timetable.latest(after) : timetable.startingAt(logicalDate);
    }
}
