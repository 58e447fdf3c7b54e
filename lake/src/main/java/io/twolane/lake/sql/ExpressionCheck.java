package io.twolane.lake.sql;

import io.twolane.feed.Alert;
import io.twolane.feed.Expression;
import io.twolane.feed.Feed;
import io.twolane.feed.Measure;
import io.twolane.feed.View;
import io.twolane.feed.WorstValue;
import io.twolane.lake.spark.SparkErrors;
import io.twolane.lake.spark.internals.ParsedStatement;
import io.twolane.lake.spark.internals.PlanPart;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Holds the expressions of a saved feed to the rules of SQL. It must come before the feed is compiled, since Spark's
 * analysis already opens files and evaluates constants. Reports need none of this, as they always run in the sandbox.
 */
public final class ExpressionCheck {
    private final SparkSession spark;
    private final SqlSandbox sandbox = new SqlSandbox();

    public ExpressionCheck(SparkSession spark) {
        this.spark = spark;
    }

    /**
     * Throws a {@link io.twolane.config.ConfigException} that names the line at fault.
     *
     * @param trusted the operator's own version of the feed, whose expressions may stay as they are
     */
    public void run(Feed feed, @Nullable Feed trusted) {
        List<String> allowed = trusted == null
                ? List.of()
                : expressions(trusted).stream().map(Expression::sql).toList();
        for (Expression expression : expressions(feed)) {
            // Not even the operator's may stay: beside a column of another type, an error would repeat its value.
            if (expression.sql().contains("${")) {
                throw expression
                        .place()
                        .error(expression.name() + ": a saved feed's expressions cannot hold '${', which Spark would"
                                + " fill from the worker's environment");
            }
            if (!allowed.contains(expression.sql())) {
                check(expression);
            }
        }
    }

    private void check(Expression expression) {
        try {
            List<PlanPart> parts = ParsedStatement.partsOfExpression(
                    spark, expression.sql(), fault -> new RefusedException(SparkErrors.describe(fault)));
            if (parts.stream().anyMatch(PlanPart.Operator.class::isInstance)) {
                throw new RefusedException("an expression cannot hold a query");
            }
            sandbox.checkParsed(parts);
        } catch (RefusedException e) {
            throw expression.place().error(expression.name() + ": " + e.getMessage());
        }
    }

    private static List<Expression> expressions(Feed feed) {
        List<Expression> all = new ArrayList<>(feed.derive());
        Optional.ofNullable(feed.filter()).ifPresent(all::add);
        for (View view : feed.declaredViews()) {
            all.addAll(view.dimensions());
            for (Measure measure : view.measures()) {
                Stream.of(measure.argument(), measure.parameter(), measure.condition())
                        .filter(Objects::nonNull)
                        .forEach(sql -> all.add(new Expression(measure.name(), sql, measure.place())));
            }
        }
        for (Alert alert : feed.alerts()) {
            Optional.ofNullable(alert.when()).ifPresent(all::add);
            Optional.ofNullable(alert.lookup()).ifPresent(lookup -> all.addAll(lookup.by()));
            all.addAll(alert.fields());
            WorstValue worst = alert.incidents().worst();
            // One that was guessed is only ever the name of a field.
            if (worst != null && !worst.guessed()) {
                all.add(new Expression("worst", worst.sql(), worst.place()));
            }
        }
        return all;
    }
}
