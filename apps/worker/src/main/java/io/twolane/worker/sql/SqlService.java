package io.twolane.worker.sql;

import io.twolane.database.Database;
import io.twolane.database.Loop;
import io.twolane.lake.sql.TableSource;
import io.twolane.serving.sql.SqlQueue;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Claims queries, a few at a time, and stops those that are no longer wanted or that fill the heap. */
public final class SqlService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SqlService.class);
    private static final int MAX_AT_ONCE = 3;
    private static final Duration WHILE_RUNNING = Duration.ofMillis(200);
    private static final Duration WHILE_IDLE = Duration.ofSeconds(30);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);

    private final SparkSession spark;
    private final TableSource tables;
    private final Database database;
    private final SqlQueue queue;
    private final Loop loop = new Loop("sql-queue", AFTER_FAILURE, this::step);
    private final HeapWatch heap = new HeapWatch();
    private final Map<UUID, RunningQuery> running = new ConcurrentHashMap<>();

    public SqlService(SparkSession spark, TableSource tables, Database database) {
        this.spark = spark;
        this.tables = tables;
        this.database = database;
        this.queue = new SqlQueue(database.jdbi());
    }

    public void start() {
        loop.wakeOn(database, SqlQueue.CHANNEL);
        loop.start();
    }

    @Override
    public void close() {
        loop.close();
        running.values().forEach(RunningQuery::cancel);
    }

    private Duration step() {
        Map<UUID, RunningQuery> queries = Map.copyOf(running);
        if (heap.hasFilled()) {
            queries.forEach((id, query) -> {
                // The reason is stored first, or the query would report that its job was cancelled.
                queue.finish(id, SqlQueue.State.FAILED, RunningQuery.OUT_OF_MEMORY);
                query.cancel();
            });
        } else if (!queries.isEmpty()) {
            Set<UUID> wanted = new HashSet<>(queue.heartbeat(queries.keySet()));
            queries.forEach((id, query) -> {
                if (!wanted.contains(id)) {
                    query.cancel();
                }
            });
        }
        while (running.size() < MAX_AT_ONCE) {
            Optional<SqlQueue.Query> claimed = queue.claim();
            if (claimed.isEmpty()) {
                break;
            }
            launch(claimed.get());
        }
        return running.isEmpty() ? WHILE_IDLE : WHILE_RUNNING;
    }

    private void launch(SqlQueue.Query claimed) {
        RunningQuery query = new RunningQuery(spark, tables, database.address(), claimed);
        // A caller may use an id again while the query that last had it is still winding down.
        if (running.putIfAbsent(claimed.id(), query) != null) {
            queue.finish(claimed.id(), SqlQueue.State.FAILED, "a query with this id is still running");
            return;
        }
        Thread thread = new Thread(() -> run(claimed.id(), query), "sql-query");
        thread.setDaemon(true);
        thread.start();
    }

    private void run(UUID id, RunningQuery query) {
        try {
            SqlQueue.Progress end = query.run();
            queue.finish(id, end.state(), end.outcome());
        } catch (RuntimeException e) {
            LOG.warn("The outcome of a query could not be stored: {}", e.toString());
        } finally {
            running.remove(id);
            loop.wake();
        }
    }
}
