package io.twolane.scheduler.dag;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a task type has a key of its own with the name of one of {@link FlowRules} or {@link NoticeRules}. The
 * type then keeps the key. The answers are stored with a DAG's version, so a process without the plug-in reads that
 * version the same way.
 */
@FunctionalInterface
public interface OwnKeys {
    OwnKeys NONE = (type, key) -> false;

    boolean has(String type, String key);

    /** Reads {@link TaskGraph#ownKeys}. A version that has no such list is older than these common keys. */
    static OwnKeys stored(@Nullable List<String> names) {
        return (type, key) -> names == null || names.contains(name(type, key));
    }

    static String name(String type, String key) {
        return type + " " + key;
    }
}
