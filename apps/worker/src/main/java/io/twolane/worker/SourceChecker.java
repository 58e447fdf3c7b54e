package io.twolane.worker;

import io.twolane.config.ConfigException;
import io.twolane.config.Place;
import io.twolane.database.Database;
import io.twolane.database.Loop;
import io.twolane.feed.Feed;
import io.twolane.lake.program.FeedProgram;
import io.twolane.lake.spark.SparkErrors;
import io.twolane.lake.sql.AnswersCheck;
import io.twolane.lake.sql.ExpressionCheck;
import io.twolane.serving.declaration.SourceChecks;
import io.twolane.serving.declaration.SourceChecks.Check;
import io.twolane.serving.declaration.SourceChecks.Outcome;
import java.time.Duration;
import java.util.Optional;
import org.apache.spark.sql.SparkSession;

/** Checks with Spark the texts that admins want to save. It has a thread of its own, so that none holds up a file. */
final class SourceChecker implements AutoCloseable {
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(2);
    private static final Duration WHILE_IDLE = Duration.ofSeconds(30);

    private final SparkSession spark;
    private final Database database;
    private final SourceChecks checks;
    private final Loop loop = new Loop("source-checker", AFTER_FAILURE, this::step);

    SourceChecker(SparkSession spark, Database database) {
        this.spark = spark;
        this.database = database;
        this.checks = new SourceChecks(database.jdbi());
    }

    void start() {
        loop.wakeOn(database, SourceChecks.CHANNEL);
        loop.start();
    }

    @Override
    public void close() {
        loop.close();
    }

    private Duration step() {
        Optional<Check> next = checks.next();
        next.ifPresent(check -> checks.answer(check.id(), judge(check)));
        return next.isPresent() ? Duration.ZERO : WHILE_IDLE;
    }

    private Outcome judge(Check check) {
        try {
            Feed feed = Feed.parse(check.file(), check.source());
            String trusted = check.trustedSource();
            new ExpressionCheck(spark).run(feed, trusted == null ? null : Feed.parse(check.file(), trusted));
            FeedProgram program = FeedProgram.compile(spark, feed);
            AnswersCheck.run(program);
            return Outcome.passed(program.types());
        } catch (ConfigException e) {
            return Outcome.failed(e);
        } catch (Exception | VirtualMachineError e) {
            // An expression can be too deep or too large, and must not be tried again and again.
            return Outcome.failed(
                    new Place(check.file(), 0).error("Spark could not check it: " + SparkErrors.describe(e)));
        }
    }
}
