package io.twolane.scheduler.builtin;

import io.twolane.config.YamlNode;
import io.twolane.scheduler.dag.Task;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The keys that every {@code wait_for_*} task has. */
public final class WaitKeys {
    private static final String IF_TIMED_OUT = "if_timed_out";

    private enum IfTimedOut {
        FAIL,
        SKIP
    }

    private WaitKeys() {}

    /** These, and a type's own. */
    public static Set<String> and(Collection<String> own) {
        Set<String> keys = new HashSet<>(own);
        keys.addAll(List.of(PokeInterval.KEY, IF_TIMED_OUT));
        return Set.copyOf(keys);
    }

    public static void check(YamlNode task) {
        PokeInterval.of(task, PokeInterval.LOCAL);
        task.get(IF_TIMED_OUT).optional(node -> node.choice(IfTimedOut.class));
    }

    /** Whether a timeout of this task is no failure. */
    public static boolean skipsOnTimeout(Task task) {
        return task.type().startsWith("wait_for_")
                && "skip".equals(task.definition().get(IF_TIMED_OUT).plain());
    }
}
