package io.twolane.scheduler;

import io.twolane.database.Database;
import io.twolane.scheduler.control.Backfills;
import io.twolane.scheduler.control.DagInventory;
import io.twolane.scheduler.control.Dags;
import io.twolane.scheduler.control.Logs;
import io.twolane.scheduler.control.PassedValues;
import io.twolane.scheduler.control.Pools;
import io.twolane.scheduler.control.Runs;
import io.twolane.scheduler.control.SchedulerStatus;
import io.twolane.scheduler.control.Tasks;
import io.twolane.scheduler.control.Variables;
import io.twolane.scheduler.store.SchedulerStore;

/** Everything that a person can ask of the scheduler or do to it. It needs only the database. */
public final class Scheduler {
    private final SchedulerStore store;

    public Scheduler(Database database) {
        this.store = new SchedulerStore(database);
    }

    public Dags dags() {
        return new Dags(store);
    }

    public Runs runs() {
        return new Runs(store);
    }

    public Tasks tasks() {
        return new Tasks(store);
    }

    public PassedValues passedValues() {
        return new PassedValues(store);
    }

    public DagInventory inventory() {
        return new DagInventory(store);
    }

    public Logs logs() {
        return new Logs(store);
    }

    public Pools pools() {
        return new Pools(store);
    }

    public Variables variables() {
        return new Variables(store);
    }

    public Backfills backfills() {
        return new Backfills(store);
    }

    public SchedulerStatus status() {
        return new SchedulerStatus(store);
    }
}
