package io.twolane.scheduler.run;

import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.RetryPolicy;
import io.twolane.scheduler.run.AttemptRows.Judged;
import io.twolane.scheduler.store.StoreSession;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Records the ends of attempts, and moves their runs on in the same transaction. */
public final class AttemptEnds {
    private static final RetryPolicy NO_RETRIES = new RetryPolicy(0, Duration.ZERO, false, Duration.ZERO);

    private AttemptEnds() {}

    public static void record(StoreSession session, List<AttemptEnd> endings) {
        TaskRows.schedule(
                session,
                recordForClaim(session, endings).stream().map(ReadyTask::key).toList());
    }

    /** Returns the tasks that became ready, which the same transaction must give to {@link Claims#claim}. */
    public static Collection<ReadyTask> recordForClaim(StoreSession session, List<AttemptEnd> endings) {
        if (endings.isEmpty()) {
            return List.of();
        }
        List<LockedDag> dags = LockedDag.lock(
                session, endings.stream().map(ending -> ending.dag().id()).collect(Collectors.toSet()));
        Set<String> on =
                dags.stream().filter(LockedDag::isOn).map(LockedDag::id).collect(Collectors.toSet());
        List<Judged> judged = endings.stream().map(ending -> judge(ending, on)).toList();
        Map<Long, Boolean> stopped = AttemptRows.end(session, judged);
        Map<Long, Dag> runs = new HashMap<>();
        Set<String> freed = new HashSet<>();
        for (Judged one : judged) {
            AttemptEnd ending = one.ending();
            Boolean wasStopped = stopped.get(ending.attemptId());
            if (wasStopped == null) {
                continue;
            }
            runs.put(ending.key().run(), ending.dag());
            if (wasStopped) {
                freed.add(ending.dag().id());
            } else {
                TaskNotices.announce(session, ending, one.verdict());
            }
        }
        RunAdvancer advancer = new RunAdvancer(session);
        advancer.advance(runs.keySet());
        runs.forEach((run, dag) -> advancer.endedMapped().forEach((key, state) -> {
            if (key.run() == run) {
                TaskNotices.eventOf(state).ifPresent(event -> TaskNotices.announce(session, dag, key, event));
            }
        }));
        for (LockedDag dag : dags) {
            if (dag.dag().graph().dependsOnPast()) {
                advancer.advance(PreviousRuns.waitingFor(session, dag, runs.keySet()));
            }
            if (freed.contains(dag.id()) || advancer.freedDags().contains(dag.id())) {
                RunAdmission.admit(session, dag);
            }
        }
        return advancer.fresh();
    }

    private static Judged judge(AttemptEnd ending, Set<String> on) {
        Dag dag = ending.dag();
        String task = ending.key().taskId();
        // A run can be moved to a version without the task while the task's last attempt is still stopping.
        RetryPolicy retries = dag.graph().has(task) ? dag.graph().task(task).retries() : NO_RETRIES;
        boolean supervised = dag.service() && on.contains(dag.id());
        return new Judged(ending, AttemptVerdict.of(ending.cause(), retries, ending.tally(), supervised));
    }
}
