package io.twolane.scheduler.server;

import io.twolane.scheduler.run.Leases;
import io.twolane.scheduler.run.LockedDag;
import io.twolane.scheduler.run.Reconciler;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.SchedulerTiming;
import io.twolane.scheduler.store.StoreSession;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** What no event sets off: noticing silence and the passing of time. Any number of servers can do it at once. */
final class Housekeeping {
    private final SchedulerStore store;
    private final ServerHeartbeat presence;
    private final Alarms alarms;
    private final SchedulerTiming timing;
    private long lastBeat = System.nanoTime();
    private long patientUntil = lastBeat;

    Housekeeping(SchedulerStore store, ServerHeartbeat presence, Alarms alarms, SchedulerTiming timing) {
        this.store = store;
        this.presence = presence;
        this.alarms = alarms;
        this.timing = timing;
    }

    /** Returns how long the next round can wait. Each run that is queued wakes one, and those leave silence alone. */
    synchronized Duration round() {
        return round(System.nanoTime() - lastBeat >= timing.tick().toNanos() / 2);
    }

    /** For when this server's DAGs have changed, so that others may have become stale. */
    synchronized void fullRound() {
        round(true);
    }

    private Duration round(boolean full) {
        if (full) {
            store.change(presence::beat);
            if (othersHadTheirChance()) {
                store.change(presence::judgeStaleness);
                forEach(Leases::dagsWithExpired, Leases::reap);
            }
        }
        forEach(JointFollowers::waiting, JointFollowers::weigh);
        forEach(Reconciler::unsettled, Reconciler::reconcile);
        return alarms.set() ? Duration.ZERO : timing.tick();
    }

    /** When this server could not reach the database, perhaps nobody could, and their silence means nothing yet. */
    private boolean othersHadTheirChance() {
        long now = System.nanoTime();
        if (now - lastBeat > timing.lease().dividedBy(2).toNanos()) {
            patientUntil = now + timing.heartbeat().multipliedBy(2).toNanos();
        }
        lastBeat = now;
        return now - patientUntil >= 0;
    }

    private void forEach(Function<StoreSession, List<String>> dagIds, BiConsumer<StoreSession, LockedDag> action) {
        for (String id : store.read(dagIds)) {
            store.change(session -> LockedDag.lock(session, id).ifPresent(dag -> action.accept(session, dag)));
        }
    }
}
