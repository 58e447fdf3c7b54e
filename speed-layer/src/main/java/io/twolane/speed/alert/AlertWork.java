package io.twolane.speed.alert;

import io.twolane.lake.alert.AlertRule;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;

/**
 * All the alerts of a feed, as they are sent to a task.
 *
 * @param lookups by the index of their alert
 */
public record AlertWork(List<AlertRule> rules, Map<Integer, Broadcast<LookupTable>> lookups) implements Serializable {
    public Running start() {
        Watcher[] watchers = new Watcher[rules.size()];
        Arrays.setAll(watchers, index -> {
            Broadcast<LookupTable> lookup = lookups.get(index);
            return new Watcher(index, rules.get(index), lookup == null ? null : lookup.value());
        });
        return new Running(watchers);
    }

    /** One task's share of the work. */
    public static final class Running {
        private final Watcher[] watchers;

        private Running(Watcher[] watchers) {
            this.watchers = watchers;
        }

        /** The row has exactly the feed's fields. */
        public void add(GenericInternalRow row) {
            for (Watcher watcher : watchers) {
                watcher.add(row);
            }
        }

        public List<Findings> finish() {
            return Arrays.stream(watchers).map(Watcher::finish).toList();
        }
    }
}
