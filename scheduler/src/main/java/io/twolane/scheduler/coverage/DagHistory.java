package io.twolane.scheduler.coverage;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.schedule.Interval;
import io.twolane.scheduler.schedule.Timetable;
import io.twolane.scheduler.state.RunState;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StoreSession;
import io.twolane.scheduler.task.Attempt;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jdbi.v3.core.statement.Query;

/** One DAG's runs, read for what they cover. */
public final class DagHistory {
    private static final String CURRENT = "SELECT version_id FROM scheduler.dag WHERE dag_id = :dag";

    private static final String RUNS = """
            SELECT id, run_id, version_id, state, ended_at, data_interval_start, data_interval_end, leader_day,
                coalesce(logical_date, data_interval_start) AS logical_date,
                logical_date IS NOT NULL OR data_interval_start < data_interval_end AS dated,
                type IN ('manual', 'asset_triggered') AND queued_at < data_interval_end AS early
            FROM scheduler.run WHERE dag_id = :dag AND NOT service AND
            """;

    private static final String NEWEST_FIRST = " ORDER BY queued_at DESC, id DESC";

    /** Two zones can be more than a day apart, so the same day may lie well beside the span. */
    private static final String AROUND = RUNS + """
            data_interval_end >= CAST(:start AS timestamptz) - interval '2 days'
                AND data_interval_start <= CAST(:end AS timestamptz) + interval '2 days'
                AND (data_interval_end >= :start AND data_interval_start <= :end
                     OR data_interval_end - data_interval_start >= interval '23 hours')
            """ + NEWEST_FIRST;

    private static final String WITHOUT_INTERVAL = RUNS + """
            data_interval_start = data_interval_end AND data_interval_end >= :start
                AND (logical_date IS NULL) = (data_interval_end >= :end)
            """ + NEWEST_FIRST + " LIMIT 1";

    private static final String LAST_BY =
            RUNS + "data_interval_end <= :end ORDER BY data_interval_end DESC, queued_at DESC, id DESC LIMIT 1";

    private static final String LATEST = RUNS + "true ORDER BY run_after DESC, id DESC LIMIT 1";
    private static final String BY_KEY = RUNS + "id = :run";
    private static final String BY_ID = RUNS + "run_id = :run";

    private final StoreSession session;
    private final Dag dag;

    public DagHistory(StoreSession session, Dag dag) {
        this.session = session;
        this.dag = dag;
    }

    /** That of the DAG's current version; empty if there is no such DAG. */
    public static Optional<DagHistory> find(StoreSession session, String dagId) {
        return session.query(CURRENT)
                .bind("dag", dagId)
                .mapTo(Long.class)
                .findOne()
                .map(version -> new DagHistory(session, session.dag(version)));
    }

    /** What the attempt's own run covers. */
    public static DataSpan spanOf(StoreSession session, Attempt attempt) {
        DagHistory own = find(session, attempt.dagId()).orElseThrow();
        return own.read(session.query(BY_ID).bind("run", attempt.runId()))
                .get(0)
                .span();
    }

    public Dag dag() {
        return dag;
    }

    public Coverage cover(DataSpan wanted) {
        return cover(wanted, UnaryOperator.identity());
    }

    /** {@code judged} may give each run another state, such as that of one of its tasks. */
    public Coverage cover(DataSpan wanted, UnaryOperator<List<CoveringRun>> judged) {
        // An early run is as good as any for a span that has not ended either.
        boolean open = wanted.isMoment() || wanted.end().isAfter(session.now());
        List<CoveringRun> runs = around(wanted.interval()).stream()
                .filter(run -> open || !run.early())
                .toList();
        if (!wanted.isMoment() && runs.stream().allMatch(run -> run.span().isMoment()) && pace().isEmpty()) {
            // Such a run counts if its date is in the span or, having none, if it came when the span was over.
            List<CoveringRun> last = read(between(WITHOUT_INTERVAL, wanted.interval()));
            return Coverage.ofOne(judged.apply(last).stream().findFirst(), wanted.start() + " to " + wanted.end());
        }
        return Coverage.of(wanted, judged.apply(runs));
    }

    /** Those that may cover some of the interval, by time or by day. The newest is first. */
    public List<CoveringRun> around(Interval interval) {
        return read(between(AROUND, interval));
    }

    /** The newest run of the last interval that had ended by then. */
    public Optional<CoveringRun> lastBy(Instant instant) {
        return read(session.query(LAST_BY).bind("end", instant)).stream().findFirst();
    }

    public Optional<CoveringRun> latest() {
        return read(session.query(LATEST)).stream().findFirst();
    }

    public Optional<CoveringRun> run(long key) {
        return read(session.query(BY_KEY).bind("run", key)).stream().findFirst();
    }

    /** The timetable that gives its runs their intervals: its own, or that of a DAG which it follows. */
    public Optional<Timetable> pace() {
        return new Pace(session).timetable(dag);
    }

    private Query between(String sql, Interval interval) {
        return session.query(sql).bind("start", interval.start()).bind("end", interval.end());
    }

    private List<CoveringRun> read(Query query) {
        return query.bind("dag", dag.id()).map(ResultRow.mapper(this::read)).list();
    }

    private CoveringRun read(ResultRow row) throws SQLException {
        DataSpan span = new DataSpan(
                new Interval(row.instant("data_interval_start"), row.instant("data_interval_end")),
                session.dag(row.whole("version_id")).day(row.instant("logical_date"), row.dateOrNull("leader_day")),
                row.flag("dated"));
        return new CoveringRun(
                row.whole("id"),
                row.text("run_id"),
                span,
                row.word("state", RunState.class),
                row.flag("early"),
                row.instantOrNull("ended_at"));
    }
}
