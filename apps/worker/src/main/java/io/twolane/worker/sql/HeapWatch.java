package io.twolane.worker.sql;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Comparator;
import java.util.Optional;

/** Tells when a garbage collection has left the heap nearly full. Spark spills sorts and joins, but not every value. */
final class HeapWatch {
    private static final double NEARLY_FULL = 0.85;

    /** Where objects end up that outlive a few collections. */
    private final Optional<MemoryPoolMXBean> tenured = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isCollectionUsageThresholdSupported())
            .max(Comparator.comparingLong(pool -> pool.getUsage().getMax()));

    private long lastUsed;

    /** Each collection is reported once, so that one query is not blamed for the last one's garbage. */
    boolean hasFilled() {
        MemoryUsage usage = tenured.map(MemoryPoolMXBean::getCollectionUsage).orElse(null);
        if (usage == null || usage.getUsed() == lastUsed) {
            return false;
        }
        lastUsed = usage.getUsed();
        return usage.getMax() > 0 && lastUsed > usage.getMax() * NEARLY_FULL;
    }
}
