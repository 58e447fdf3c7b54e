package io.twolane.scheduler.store;

import io.twolane.database.Database;
import io.twolane.scheduler.dag.Dag;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.statement.Update;

/** One connection, for the length of one transaction or one read. */
public final class StoreSession {
    private final Handle handle;
    private final DagVersionCache versions;
    private final Set<Channel> signalled = EnumSet.noneOf(Channel.class);

    StoreSession(Handle handle, DagVersionCache versions) {
        this.handle = handle;
        this.versions = versions;
    }

    public Query query(String sql) {
        return handle.createQuery(sql);
    }

    public Update update(String sql) {
        return handle.createUpdate(sql);
    }

    public Instant now() {
        return query("SELECT scheduler.clock()").mapTo(Instant.class).one();
    }

    public DagVersion version(long id) {
        return versions.get(handle, id);
    }

    /** Saves reading back a version that was just stored. If that is rolled back, no other ever gets its id. */
    public void remember(DagVersion version) {
        versions.keep(version);
    }

    public Dag dag(long versionId) {
        return version(versionId).dag();
    }

    /** Wakes the channel's listeners when the transaction commits. */
    public void signal(Channel channel) {
        if (signalled.add(channel)) {
            Database.signal(handle, channel.topic());
        }
    }
}
