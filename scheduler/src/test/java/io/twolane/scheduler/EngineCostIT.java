package io.twolane.scheduler;

import static io.twolane.scheduler.Cluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.database.Database;
import io.twolane.scheduler.control.RunView;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts the rows that PostgreSQL reads and writes, which unlike time does not depend on the machine. */
class EngineCostIT {
    private static final int ITEMS = Integer.getInteger("twolane.items", 2_000);
    private static final int CHAIN = 50;

    @TempDir
    Path folder;

    @Test
    void anItemReadsNoMoreRowsInALongListEvenWithPlansFromAnEmptyTable() {
        long read = total("sum(seq_tup_read + idx_tup_fetch)", """
                tasks:
                  list: {type: shell, command: 'echo "all=[$(seq -s , %d)]" > "$TWOLANE_OUTPUT"'}
                  each: {type: noop, after: list, for_each: value_list_all, max_items: 100000, max_active_items: 12}
                """.formatted(ITEMS));

        assertThat(read / ITEMS).isBetween(1L, 40L);
    }

    @Test
    void aTaskInAChainCostsThreeRowWrites() {
        String chain = IntStream.range(0, CHAIN)
                .mapToObj(i -> "t%d: {type: noop, after: [%s]}".formatted(i, i == 0 ? "" : "t" + (i - 1)))
                .collect(Collectors.joining(", ", "tasks: {", "}"));

        long written = total("sum(n_tup_ins + n_tup_upd + n_tup_del)", chain);

        assertThat(written / (CHAIN + 1)).isEqualTo(3);
    }

    /** A connection reports its counts by the time that it is gone. */
    private long total(String sum, String yaml) {
        Cluster cluster = new Cluster(folder);
        try (cluster) {
            cluster.server();
            cluster.worker(16);
            cluster.run("first", "tasks: {a: {type: noop}}");
            cluster.execute("ANALYZE");
            cluster.dag("measured", yaml);
            RunView run = cluster.trigger("measured");
            cluster.awaitSuccess(run);
        }
        try (Database database = new Database(cluster.address, 1)) {
            await().until(() -> number(database, """
                    SELECT count(*) FROM pg_stat_activity
                    WHERE datname = current_database() AND backend_type = 'client backend'""") == 1);
            return number(
                    database, "SELECT " + sum + " FROM pg_stat_user_tables WHERE relname IN ('task', 'past_attempt')");
        }
    }

    private static long number(Database database, String sql) {
        return database.jdbi()
                .withHandle(handle -> handle.createQuery(sql).mapTo(Long.class).one());
    }
}
