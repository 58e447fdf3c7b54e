package io.twolane.worker.sql;

import com.fasterxml.jackson.databind.util.RawValue;
import io.twolane.database.Json;
import io.twolane.lake.spark.JobGroup;
import io.twolane.lake.sql.QueryResult;
import io.twolane.lake.sql.SqlSession;
import io.twolane.lake.sql.TableSource;
import io.twolane.serving.sql.SqlAnswer;
import io.twolane.serving.sql.SqlQueue;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.SparkSession;

/** One query, from its claim to its outcome. */
final class RunningQuery {
    static final String OUT_OF_MEMORY =
            "the query needs more memory than the worker has; read less, or raise worker.memory";

    private static final int MAX_CHARS = 8 << 20;

    private final SparkSession spark;
    private final TableSource tables;
    private final SqlQueue.Query query;
    private final CompletableFuture<Void> cancelled = new CompletableFuture<>();

    RunningQuery(SparkSession spark, TableSource tables, SqlQueue.Query query) {
        this.spark = spark;
        this.tables = tables;
        this.query = query;
    }

    SqlQueue.Progress run() {
        long start = System.nanoTime();
        try (JobGroup jobs = new JobGroup(spark, "sql")) {
            CompletableFuture<Void> cancelling = cancelled.thenRun(jobs::cancel);
            SqlSession session = new SqlSession(spark, tables, null);
            QueryResult result =
                    QueryResult.of(session.query(query.sql()), QueryResult.Shape.ARRAY, query.maxRows(), MAX_CHARS);
            cancelling.cancel(false);
            SqlAnswer answer = new SqlAnswer(
                    result.columns(),
                    result.types(),
                    result.rows().stream().map(RawValue::new).toList(),
                    result.truncated(),
                    Duration.ofNanos(System.nanoTime() - start).toMillis() / 1000.0);
            return new SqlQueue.Progress(SqlQueue.State.DONE, Json.write(answer));
        } catch (Exception | OutOfMemoryError | StackOverflowError e) {
            return new SqlQueue.Progress(SqlQueue.State.FAILED, reason(e));
        }
    }

    /** Ends its Spark jobs, and any that it starts later. Safe from any thread. */
    void cancel() {
        cancelled.complete(null);
    }

    private static String reason(Throwable failure) {
        if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
            return OUT_OF_MEMORY;
        }
        return failure instanceof StackOverflowError ? "the query is nested too deeply" : SqlSession.describe(failure);
    }
}
