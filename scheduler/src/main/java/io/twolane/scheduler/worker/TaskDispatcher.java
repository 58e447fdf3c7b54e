package io.twolane.scheduler.worker;

import io.twolane.scheduler.run.AttemptEnd;
import io.twolane.scheduler.run.AttemptEnds;
import io.twolane.scheduler.run.Claim;
import io.twolane.scheduler.run.Claims;
import io.twolane.scheduler.run.EndCause;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.IndexPlans;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StoreSession;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A worker's exchange with the database. One transaction stores logs, records every attempt that has ended, moves their
 * runs on and claims what is ready, so the next task of a chain starts one commit after the last.
 */
final class TaskDispatcher {
    /** Quick tasks that were claimed together get this long to end, so that one commit records them all. */
    private static final Duration GATHERING = Duration.ofMillis(1);

    private final SchedulerStore store;
    private final WorkerContext workplace;
    private final Executions executions;
    private volatile boolean draining;
    private volatile boolean drained;

    TaskDispatcher(SchedulerStore store, WorkerContext workplace, Executions executions) {
        this.store = store;
        this.workplace = workplace;
        this.executions = executions;
    }

    /** Claims nothing more, and tells every attempt to end. */
    void drain() {
        draining = true;
        executions.all().forEach(execution -> execution.stop(new EndCause.HandedBack()));
    }

    /** Whether an exchange has seen {@link #drain} and left nothing held, so that no claim can still be on its way. */
    boolean isDrained() {
        return drained;
    }

    /** Makes one exchange. Returns how long the next can wait, unless an attempt ends or a signal comes. */
    Duration exchange(Runnable onEnd) {
        List<Execution> held = executions.all();
        List<Execution> ended = held.stream()
                .filter(execution -> execution.ending().isPresent())
                .toList();
        int free = workplace.slots() - (int) (slotsOf(held) - slotsOf(ended));
        List<Runnable> afterCommit = new ArrayList<>();
        long leasedAt = System.nanoTime();
        Claims.Batch batch = store.inTransaction(session -> {
            IndexPlans.forTransaction(session);
            held.forEach(execution -> afterCommit.add(execution.log().store(session)));
            return recordAndClaim(session, ended, free);
        });
        afterCommit.forEach(Runnable::run);
        List<Execution> started = batch.claims().stream()
                .map(claim -> executions.start(claim, leasedAt, onEnd))
                .toList();
        drained = draining && started.isEmpty() && ended.size() == held.size();
        executions.release(ended);
        if (draining) {
            drain();
        }
        executions.await(
                () -> started.stream().allMatch(execution -> execution.ending().isPresent()), GATHERING);
        Duration idle = workplace.timing().heartbeat();
        return batch.nextDue().filter(due -> due.compareTo(idle) < 0).orElse(idle);
    }

    private Claims.Batch recordAndClaim(StoreSession session, List<Execution> ended, int free) {
        List<AttemptEnd> endings =
                ended.stream().flatMap(execution -> execution.ending().stream()).toList();
        Claims.Batch batch = new Claims.Batch(List.of(), Optional.empty(), true);
        if (draining) {
            AttemptEnds.record(session, endings);
        } else {
            batch = Claims.claim(
                    session,
                    workplace.name(),
                    free,
                    workplace.timing().lease(),
                    AttemptEnds.recordForClaim(session, endings));
        }
        long taken = batch.claims().stream()
                .map(Claim::task)
                .filter(task -> task.pool() != null)
                .count();
        if (!endings.isEmpty() && batch.otherWorkers() && (draining || taken == free)) {
            // More may have become ready than this worker can take.
            session.signal(Channel.WORK);
        }
        return batch;
    }

    private static long slotsOf(List<Execution> executions) {
        return executions.stream().filter(Execution::takesSlot).count();
    }
}
