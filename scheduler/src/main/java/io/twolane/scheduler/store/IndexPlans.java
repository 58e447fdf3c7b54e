package io.twolane.scheduler.store;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jdbi.v3.core.statement.Query;

/**
 * For the frequent statements on tasks, which all go by index. Left alone, PostgreSQL plans them again at each call,
 * which costs more than running them, or keeps a plan that scans the table because it was small at first.
 */
public final class IndexPlans {
    private static final String SETTINGS = """
            SELECT set_config('plan_cache_mode', 'force_generic_plan', true), set_config('enable_seqscan', 'off', true),
                set_config('enable_bitmapscan', 'off', true), set_config('enable_hashjoin', 'off', true),
                set_config('enable_mergejoin', 'off', true)
            """;

    private IndexPlans() {}

    public static void forTransaction(StoreSession session) {
        session.query(SETTINGS).mapTo(String.class).one();
    }

    /** Runs one query that commits by itself, so that it holds no lock while this process might freeze. */
    public static <T> List<T> list(
            StoreSession session, String sql, UnaryOperator<Query> bind, ResultRow.Reader<T> reader) {
        return Results.of(bind.apply(session.query(SETTINGS + ";" + sql)), results -> {
            results.skip();
            return results.next(reader);
        });
    }
}
