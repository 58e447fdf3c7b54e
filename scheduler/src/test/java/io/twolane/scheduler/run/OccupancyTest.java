package io.twolane.scheduler.run;

import static io.twolane.scheduler.run.ReadyTask.NO_LIMIT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OccupancyTest {
    private final Occupancy occupancy = new Occupancy(Map.of("two", 2, "open", -1));

    @Test
    void theMostUrgentComeFirstAndServicesTakeNoSlot() {
        ReadyTask urgent = new ReadyTask(TaskKey.whole(2, "a"), "open", 5, 1, NO_LIMIT, NO_LIMIT);
        ReadyTask service = task(9, "a", null);

        assertThat(occupancy.admit(List.of(service, task(2, "b", "open"), task(1, "b", "open"), urgent), 2))
                .containsExactly(urgent, task(1, "b", "open"), service);
    }

    @Test
    void aFullPoolHoldsBackOnlyItsOwnTasks() {
        occupancy.add(TaskKey.whole(1, "a"), "two");
        List<ReadyTask> ready =
                List.of(task(2, "a", "two"), task(3, "a", "two"), task(4, "a", "unmade"), task(5, "a", "unmade"));

        assertThat(occupancy.admit(ready, 9)).containsExactly(ready.get(0), ready.get(2));
    }

    @Test
    void theLimitsOfARunAndOfAMappedTaskHoldTogether() {
        occupancy.add(new TaskKey(1, "each", 0), "open");
        List<ReadyTask> ready = List.of(
                new ReadyTask(new TaskKey(1, "each", 1), "open", 1, 1, 3, 2),
                new ReadyTask(new TaskKey(1, "each", 2), "open", 1, 1, 3, 2),
                new ReadyTask(TaskKey.whole(1, "b"), "two", 1, 2, 3, NO_LIMIT),
                new ReadyTask(TaskKey.whole(1, "c"), "open", 1, 3, 3, NO_LIMIT),
                new ReadyTask(new TaskKey(2, "each", 0), "open", 1, 1, 3, 2));

        assertThat(occupancy.admit(ready, 9)).containsExactly(ready.get(0), ready.get(2), ready.get(4));
    }

    private static ReadyTask task(long run, String id, String pool) {
        return new ReadyTask(TaskKey.whole(run, id), pool, 1, 1, NO_LIMIT, NO_LIMIT);
    }
}
