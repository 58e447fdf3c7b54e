package io.twolane.scheduler.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How many attempts run in each pool, run and mapped task, and so which ready tasks have room. */
final class Occupancy {
    private static final int UNLIMITED = -1;

    private final Map<String, Integer> slots;
    private final Map<String, Integer> inPool = new HashMap<>();
    private final Map<Long, Integer> inRun = new HashMap<>();
    private final Map<TaskKey, Integer> inTask = new HashMap<>();

    /** A pool that is not among {@code slots} has one. */
    Occupancy(Map<String, Integer> slots) {
        this.slots = slots;
    }

    void add(TaskKey key, String pool) {
        inPool.merge(pool, 1, Integer::sum);
        inRun.merge(key.run(), 1, Integer::sum);
        inTask.merge(whole(key), 1, Integer::sum);
    }

    /** Adds and returns up to {@code free} of the tasks, the most urgent first, and every service. */
    List<ReadyTask> admit(Collection<ReadyTask> ready, int free) {
        List<ReadyTask> admitted = new ArrayList<>();
        int left = free;
        for (ReadyTask task : ready.stream().distinct().sorted(ReadyTask.ORDER).toList()) {
            String pool = task.pool();
            if (pool == null) {
                admitted.add(task);
            } else if (left > 0 && hasRoom(task, pool)) {
                add(task.key(), pool);
                admitted.add(task);
                left--;
            }
        }
        return admitted;
    }

    private boolean hasRoom(ReadyTask task, String pool) {
        int size = slots.getOrDefault(pool, 1);
        return (size == UNLIMITED || inPool.getOrDefault(pool, 0) < size)
                && inRun.getOrDefault(task.key().run(), 0) < task.runLimit()
                && inTask.getOrDefault(whole(task.key()), 0) < task.itemLimit();
    }

    private static TaskKey whole(TaskKey key) {
        return TaskKey.whole(key.run(), key.taskId());
    }
}
