package io.twolane.scheduler.server;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.coverage.Coverage;
import io.twolane.scheduler.coverage.CoveringRun;
import io.twolane.scheduler.coverage.DataSpan;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.NoticeEvent;
import io.twolane.scheduler.run.NoticeQueue;
import io.twolane.scheduler.store.StoreSession;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Words and queues the notices of one DAG's missed deadlines. */
final class DeadlineNotices {
    private final StoreSession session;
    private final long versionId;
    private final Dag dag;

    DeadlineNotices(StoreSession session, long versionId) {
        this.session = session;
        this.versionId = versionId;
        this.dag = session.dag(versionId);
    }

    void ofRun(CoveringRun run, Instant deadline) {
        String reason = run.succeeded() ? "it succeeded later" : new Coverage(List.of(), "", run).shortfall();
        add(run.span(), run, deadline, 1, reason);
    }

    /** {@code missed} has the latest first, and {@code now} is how that one stands. */
    void ofIntervals(List<DataSpan> missed, Coverage now, Instant deadline, boolean paused) {
        String reason = now.isWhole() ? "it succeeded later" : now.shortfall();
        add(
                missed.get(0),
                now.isWhole() ? now.runs().get(0) : now.pending(),
                deadline,
                missed.size(),
                paused ? reason + ", and it is paused" : reason);
    }

    private void add(DataSpan span, @Nullable CoveringRun run, Instant deadline, int missed, String reason) {
        String when =
                DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm VV", Locale.ROOT).format(deadline.atZone(dag.zone()));
        String text = dag.id() + " missed its deadline of " + when + ": " + reason
                + (missed > 1 ? ". It also missed " + (missed - 1) + " before that" : "");
        ObjectNode body = Json.MAPPER
                .createObjectNode()
                .put("text", text)
                .put("dag_id", dag.id())
                .put("dag_run_id", run == null ? null : run.runId())
                .put("state", run == null ? null : run.state().word())
                .put("reason", reason)
                .put("data_interval_start", span.start().toString())
                .put("data_interval_end", span.end().toString())
                .put("deadline", deadline.toString())
                .put("missed", missed);
        NoticeQueue.add(session, versionId, null, NoticeEvent.DEADLINE, body);
    }
}
