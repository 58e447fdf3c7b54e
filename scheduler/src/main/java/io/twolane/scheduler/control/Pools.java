package io.twolane.scheduler.control;

import io.twolane.scheduler.dag.Ids;
import io.twolane.scheduler.dag.Task;
import io.twolane.scheduler.store.Channel;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.SchedulerStore;
import io.twolane.scheduler.store.StorableText;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pools. A task that names a pool which nobody made runs as if it had one slot. */
public final class Pools {
    private static final PagedQuery POOLS = new PagedQuery("""
            SELECT id, name, name AS pool, slots, description,
                (SELECT count(*) FROM scheduler.live_attempt WHERE pool = name) AS running,
                (SELECT count(*) FROM scheduler.task WHERE queue IS NOT NULL AND pool = name)
                + (SELECT count(*) FROM scheduler.task WHERE state IN ('up_for_retry', 'up_for_reschedule') AND NOT due
                    AND ready_at <= scheduler.clock() AND pool = name) AS waiting
            FROM scheduler.pool
            """, List.of("id", "name", "pool"), "id");
    private static final String CREATE = """
            INSERT INTO scheduler.pool (name, slots, description) VALUES (:name, :slots, :description)
            ON CONFLICT DO NOTHING
            """;
    private static final String UPDATE =
            "UPDATE scheduler.pool SET slots = :slots, description = :description WHERE name = :name";
    private static final String DELETE = "DELETE FROM scheduler.pool WHERE name = :name";

    private final SchedulerStore store;

    public Pools(SchedulerStore store) {
        this.store = store;
    }

    public Page<PoolView> list(Selection selection) {
        return store.read(session -> POOLS.page(session, selection, Pools::read));
    }

    public PoolView get(String name) {
        return store.read(session -> POOLS.first(session, Selection.ALL.where("name", name), Pools::read))
                .orElseThrow(() -> SchedulerException.notFound("There is no pool '" + name + "'"));
    }

    public PoolView create(String name, int slots, @Nullable String description) {
        if (!Ids.isValid(name)) {
            throw SchedulerException.invalid("The name of a pool " + Ids.RULE);
        }
        if (!write(CREATE, name, slots, description)) {
            throw SchedulerException.conflict("There is already a pool '" + name + "'");
        }
        return get(name);
    }

    public PoolView update(String name, int slots, @Nullable String description) {
        write(UPDATE, get(name).name(), slots, description);
        return get(name);
    }

    public void delete(String name) {
        if (get(name).name().equals(Task.DEFAULT_POOL)) {
            throw SchedulerException.invalid("The default pool cannot be deleted");
        }
        store.change(session -> {
            session.update(DELETE).bind("name", name).execute();
            session.signal(Channel.WORK);
        });
    }

    private boolean write(String sql, String name, int slots, @Nullable String description) {
        if (slots < -1) {
            throw SchedulerException.invalid("A pool has 0 or more slots, or -1 for no limit");
        }
        return store.inTransaction(session -> {
            session.signal(Channel.WORK);
            int rows = session.update(sql)
                    .bind("name", name)
                    .bind("slots", slots)
                    .bind("description", description == null ? null : StorableText.storable(description))
                    .execute();
            return rows == 1;
        });
    }

    private static PoolView read(ResultRow row) throws SQLException {
        return new PoolView(
                row.text("name"),
                row.integer("slots"),
                row.textOrNull("description"),
                row.integer("running"),
                row.integer("waiting"));
    }
}
