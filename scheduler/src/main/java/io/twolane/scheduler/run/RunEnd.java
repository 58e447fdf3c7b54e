package io.twolane.scheduler.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.NoticeEvent;
import io.twolane.scheduler.dag.RunProgress;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.state.RunType;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The end of a run, and what follows from it: its followers' runs, and its notices. */
final class RunEnd {
    private static final String END = """
            UPDATE scheduler.run SET state = :state, reason = :reason, ended_at = scheduler.clock()
            WHERE id = :run
            RETURNING dag_id, run_id, version_id, data_interval_start, data_interval_end, ended_at,
                coalesce(logical_date, data_interval_start) AS logical_date, leader_day
            """;
    private static final String FOLLOWERS = """
            SELECT version_id FROM scheduler.dag
            WHERE follows <> '{}' AND :dag = ANY(follows) AND NOT paused AND NOT stale
            """;

    private static final String TO_WEIGH = "INSERT INTO scheduler.leader_success VALUES (:follower, :run)";

    private final long run;
    private final String dagId;
    private final String runId;
    private final long versionId;
    private final Interval interval;
    private final LocalDate day;
    private final Instant endedAt;

    private RunEnd(StoreSession session, long run, ResultRow row) throws SQLException {
        this.run = run;
        this.dagId = row.text("dag_id");
        this.runId = row.text("run_id");
        this.versionId = row.whole("version_id");
        this.interval = new Interval(row.instant("data_interval_start"), row.instant("data_interval_end"));
        this.day = session.dag(versionId).day(row.instant("logical_date"), row.dateOrNull("leader_day"));
        this.endedAt = row.instant("ended_at");
    }

    /** Ends a run whose tasks have all ended. */
    static void complete(StoreSession session, long run, RunProgress progress) {
        if (progress.state() == RunState.SUCCESS) {
            RunEnd end = record(session, run, RunState.SUCCESS, null);
            end.startFollowers(session);
            end.announceSuccess(session);
        } else {
            String reason = "failed tasks: " + String.join(", ", progress.failed());
            record(session, run, RunState.FAILED, reason).announceFailure(session, reason, progress.failed());
        }
    }

    static RunEnd record(StoreSession session, long run, RunState state, @Nullable String reason) {
        return session.query(END)
                .bind("run", run)
                .bind("state", state.word())
                .bind("reason", reason == null ? null : StorableText.reason(reason))
                .map(ResultRow.mapper(row -> new RunEnd(session, run, row)))
                .one();
    }

    /** Only queues them: starting one needs its DAG's lock, which cannot be taken in order here. A server does that. */
    void startFollowers(StoreSession session) {
        for (long follower :
                session.query(FOLLOWERS).bind("dag", dagId).mapTo(Long.class).list()) {
            if (session.dag(follower).followsAll()) {
                session.update(TO_WEIGH)
                        .bind("follower", session.dag(follower).id())
                        .bind("run", run)
                        .execute();
            } else {
                String id = RunType.ASSET_TRIGGERED.runId(endedAt) + "_" + run;
                NewRun.automatic(id, RunType.ASSET_TRIGGERED, interval, endedAt, day)
                        .insert(session, follower);
            }
            session.signal(Channel.UPKEEP);
        }
    }

    void announceFailure(StoreSession session, String reason, List<String> failedTasks) {
        ObjectNode body = body("failed (" + reason + ")", RunState.FAILED, reason);
        failedTasks.forEach(body.putArray("failed_tasks")::add);
        NoticeQueue.add(session, versionId, null, NoticeEvent.FAILURE, body);
    }

    private void announceSuccess(StoreSession session) {
        NoticeQueue.add(session, versionId, null, NoticeEvent.SUCCESS, body("succeeded", RunState.SUCCESS, null));
    }

    private ObjectNode body(String outcome, RunState state, @Nullable String reason) {
        return Json.MAPPER
                .createObjectNode()
                .put("text", "Run " + runId + " of " + dagId + " " + outcome)
                .put("dag_id", dagId)
                .put("dag_run_id", runId)
                .put("state", state.word())
                .put("reason", reason)
                .put("data_interval_start", interval.start().toString())
                .put("data_interval_end", interval.end().toString())
                .put("end_date", endedAt.toString());
    }
}
