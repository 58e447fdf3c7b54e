package io.twolane.worker.sql;

import com.fasterxml.jackson.databind.util.RawValue;
import io.twolane.database.DatabaseAddress;
import io.twolane.database.Json;
import io.twolane.lake.spark.JobGroup;
import io.twolane.lake.sql.QueryDownload;
import io.twolane.lake.sql.QueryResult;
import io.twolane.lake.sql.RefusedException;
import io.twolane.lake.sql.SqlSession;
import io.twolane.lake.sql.TableSource;
import io.twolane.serving.sql.SqlAnswer;
import io.twolane.serving.sql.SqlDownload;
import io.twolane.serving.sql.SqlQueue;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One query, from its claim to its outcome. */
final class RunningQuery {
    static final String OUT_OF_MEMORY =
            "the query needs more memory than the worker has; read less, or raise worker.memory";

    private static final int MAX_CHARS = 8 << 20;

    private final SparkSession spark;
    private final TableSource tables;
    private final DatabaseAddress database;
    private final SqlQueue.Query query;
    private final CompletableFuture<Void> cancelled = new CompletableFuture<>();

    RunningQuery(SparkSession spark, TableSource tables, DatabaseAddress database, SqlQueue.Query query) {
        this.spark = spark;
        this.tables = tables;
        this.database = database;
        this.query = query;
    }

    SqlQueue.Progress run() {
        long start = System.nanoTime();
        try (JobGroup jobs = new JobGroup(spark, "sql")) {
            CompletableFuture<Void> cancelling = cancelled.thenRun(jobs::cancel);
            SqlSession session = new SqlSession(spark, tables, null);
            Dataset<Row> rows = session.query(query.sql());
            Object outcome = query.isDownload() ? download(rows, session.zone()) : answer(rows, session.zone(), start);
            cancelling.cancel(false);
            return new SqlQueue.Progress(SqlQueue.State.DONE, Json.write(outcome));
        } catch (Exception | OutOfMemoryError | StackOverflowError e) {
            return new SqlQueue.Progress(SqlQueue.State.FAILED, reason(e));
        }
    }

    /** Ends its Spark jobs, and any that it starts later. Safe from any thread. */
    void cancel() {
        cancelled.complete(null);
    }

    private SqlAnswer answer(Dataset<Row> rows, ZoneId zone, long start) {
        QueryResult result = QueryResult.of(rows, QueryResult.Shape.ARRAY, query.maxRows(), MAX_CHARS);
        return new SqlAnswer(
                result.columns(),
                result.types(),
                result.rows().stream().map(RawValue::new).toList(),
                result.truncated(),
                Duration.ofNanos(System.nanoTime() - start).toMillis() / 1000.0,
                zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId());
    }

    private SqlDownload download(Dataset<Row> rows, ZoneId zone) {
        SqlDownload download = QueryDownload.of(rows, database, query.id(), query.localTimes() ? zone : null);
        if (!download.parts().stream().allMatch(SqlDownload.Part::whole)) {
            throw new RefusedException("the result has more than " + (query.maxBytes() >> 20)
                    + " MB as CSV; download it in parts, or raise sql.max_download_mb");
        }
        return download;
    }

    private static String reason(Throwable failure) {
        if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
            return OUT_OF_MEMORY;
        }
        return failure instanceof StackOverflowError ? "the query is nested too deeply" : SqlSession.describe(failure);
    }
}
