package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run to be queued.
 *
 * @param leaderDay the {@code ds} of the run that it follows
 */
public record NewRun(
        String runId,
        RunType type,
        @Nullable Instant logicalDate,
        Interval interval,
        Instant runAfter,
        ObjectNode conf,
        @Nullable String triggeredBy,
        @Nullable String note,
        @Nullable LocalDate leaderDay) {
    private static final String INSERT = """
            INSERT INTO scheduler.run (dag_id, run_id, version_id, type, service, requested, logical_date,
                data_interval_start, data_interval_end, run_after, timeout, conf, triggered_by, note, leader_day)
            VALUES (:dag, :runId, :version, :type, :service, :requested, :logicalDate,
                :start, :end, :runAfter, CAST(:timeout AS bigint) * interval '1 ms', :conf, :triggeredBy, :note,
                CAST(:leaderDay AS date))
            ON CONFLICT DO NOTHING
            RETURNING id
            """;

    /** The run of one interval of a schedule. */
    public static NewRun covering(Interval interval, RunType type, ObjectNode conf) {
        return new NewRun(
                type.runId(interval.end()), type, interval.start(), interval, interval.end(), conf, null, null, null);
    }

    /** A run that the scheduler makes outside any schedule. */
    public static NewRun automatic(
            String runId, RunType type, Interval interval, Instant now, @Nullable LocalDate leaderDay) {
        return new NewRun(runId, type, null, interval, now, Json.MAPPER.createObjectNode(), null, null, leaderDay);
    }

    public NewRun withRunId(String id) {
        return new NewRun(id, type, logicalDate, interval, runAfter, conf, triggeredBy, note, leaderDay);
    }

    public NewRun withLeaderDay(@Nullable LocalDate day) {
        return new NewRun(runId, type, logicalDate, interval, runAfter, conf, triggeredBy, note, day);
    }

    /** Queues it with its tasks, unless the DAG has a run with its id, or one of its type and dates. Returns its key. */
    public Optional<Long> insert(StoreSession session, long versionId) {
        Dag dag = session.dag(versionId);
        Optional<Long> run = session.query(INSERT)
                .bind("dag", dag.id())
                .bind("runId", runId)
                .bind("version", versionId)
                .bind("type", type.word())
                .bind("service", dag.service())
                .bind("requested", type == RunType.MANUAL || type == RunType.BACKFILL)
                .bindByType("logicalDate", logicalDate, Instant.class)
                .bind("start", interval.start())
                .bind("end", interval.end())
                .bind("runAfter", runAfter)
                .bindByType(
                        "timeout", dag.timeout() == null ? null : dag.timeout().toMillis(), Long.class)
                .bind("conf", Json.write(conf))
                .bind("triggeredBy", triggeredBy)
                .bind("note", note)
                .bind("leaderDay", leaderDay == null ? null : leaderDay.toString())
                .mapTo(Long.class)
                .findOne();
        run.ifPresent(key -> RunTasks.write(session, key, dag));
        return run;
    }
}
