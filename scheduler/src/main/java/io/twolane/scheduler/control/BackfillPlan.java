package io.twolane.scheduler.control;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out which intervals a backfill runs. */
final class BackfillPlan {
    private static final int MAX_RUNS = 5_000;

    /** An interval to run, and the run to use again if it has one. */
    record Step(Interval interval, @Nullable RunView existing) {}

    private BackfillPlan() {}

    /** Leaves out the intervals that have not ended: they belong to the schedule. */
    static List<Step> of(StoreSession session, Dag dag, BackfillRequest request) {
        Timetable timetable = dag.timetable();
        if (timetable == null) {
            throw SchedulerException.invalid(
                    "The DAG '" + dag.id() + "' has no schedule that repeats, so nothing to backfill");
        }
        Instant now = session.now();
        if (request.to().isBefore(request.from()) || request.from().isAfter(now)) {
            throw SchedulerException.invalid("A backfill must start in the past, and not after its end");
        }
        if (request.maxActiveRuns() < 1) {
            throw SchedulerException.invalid("A backfill's max_active_runs must be at least 1");
        }
        TriggerRequest.check(dag, request.conf());
        List<Interval> intervals = timetable
                .between(request.from(), request.to())
                .takeWhile(interval -> !interval.end().isAfter(now))
                .limit(MAX_RUNS + 1)
                .toList();
        if (intervals.size() > MAX_RUNS) {
            throw SchedulerException.invalid("A backfill covers at most " + MAX_RUNS + " intervals; split the range");
        }
        Selection inRange = Selection.ALL
                .where("dag_id", dag.id())
                .where("logical_date", FilterOperator.AT_LEAST, request.from())
                .where("logical_date", FilterOperator.AT_MOST, request.to());
        // A run of another length, as an earlier schedule made them, has not done an interval that starts with it.
        Map<Interval, RunView> existing = new HashMap<>();
        Runs.RUNS.list(session, inRange, row -> RunView.read(session, row)).stream()
                .filter(run -> run.interval().start().equals(run.logicalDate()))
                .forEach(run -> existing.merge(
                        run.interval(), run, (one, other) -> one.type() == RunType.MANUAL ? other : one));
        return intervals.stream()
                .map(interval -> new Step(interval, existing.get(interval)))
                .filter(step -> step.existing == null || request.reprocess().covers(step.existing.state()))
                .toList();
    }
}
