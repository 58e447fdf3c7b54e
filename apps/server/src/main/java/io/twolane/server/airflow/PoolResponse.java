package io.twolane.server.airflow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.twolane.scheduler.control.Page;
import io.twolane.scheduler.control.PoolView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pool, as Airflow writes it. */
record PoolResponse(
        String name,
        int slots,
        @Nullable String description,
        int occupiedSlots,
        int runningSlots,
        int scheduledSlots,
        int openSlots,
        @JsonUnwrapped Fixed fixed) {

    record Collection(List<PoolResponse> pools, long totalEntries) {}

    /** Fields of Airflow's that have no meaning here, but that its clients may look up. */
    record Fixed(
            int queuedSlots,
            int deferredSlots,
            boolean includeDeferred,
            @Nullable String teamName) {
        static final Fixed VALUES = new Fixed(0, 0, false, null);
    }

    static PoolResponse of(PoolView pool) {
        return new PoolResponse(
                pool.name(),
                pool.slots(),
                pool.description(),
                pool.running(),
                pool.running(),
                pool.waiting(),
                pool.slots() < 0 ? -1 : Math.max(0, pool.slots() - pool.running()),
                Fixed.VALUES);
    }

    static Collection of(Page<PoolView> page) {
        return new Collection(page.items().stream().map(PoolResponse::of).toList(), page.total());
    }
}
