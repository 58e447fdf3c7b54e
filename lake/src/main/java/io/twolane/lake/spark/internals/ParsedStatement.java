package io.twolane.lake.spark.internals;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.analysis.CurrentNamespace$;
import org.apache.spark.sql.catalyst.analysis.NameParameterizedQuery;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableOrView;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal$;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.plans.logical.DescribeRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ShowTables;
import org.apache.spark.sql.catalyst.util.StringUtils;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.exceptions.SqlScriptingException;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** SQL that has been parsed and no more, so that it can be looked at before Spark opens or runs anything. */
public final class ParsedStatement {
    private final SparkSession session;
    private final LogicalPlan plan;

    /** A query whose names are resolved, and all that it then holds. */
    public record Analyzed(Dataset<Row> rows, List<PlanPart> parts) {}

    private ParsedStatement(SparkSession session, LogicalPlan plan) {
        this.session = session;
        this.plan = plan;
    }

    /** Empty for a script, which is several statements. {@code fault} says what to throw at a fault of syntax. */
    public static Optional<ParsedStatement> of(
            org.apache.spark.sql.SparkSession spark, String sql, Function<Exception, RuntimeException> fault) {
        SparkSession session = (SparkSession) spark;
        // The parser takes its settings from the thread's active session.
        return session.withActive(() -> {
            try {
                return Optional.of(new ParsedStatement(
                        session, session.sessionState().sqlParser().parsePlan(sql)));
            } catch (Exception e) {
                // Spark's code is Scala, and throws checked exceptions that it does not declare.
                if (e instanceof SqlScriptingException) {
                    return Optional.empty();
                }
                throw fault.apply(e);
            }
        });
    }

    /** What an expression holds. {@code fault} is as in {@link #of}. */
    public static List<PlanPart> partsOfExpression(
            org.apache.spark.sql.SparkSession spark, String sql, Function<Exception, RuntimeException> fault) {
        try {
            return PlanParts.of(
                    ((SparkSession) spark).sessionState().sqlParser().parseExpression(sql));
        } catch (ParseException e) {
            throw fault.apply(e);
        }
    }

    public List<PlanPart> parts() {
        return PlanParts.of(plan);
    }

    /** If this is SHOW TABLES, those of the names that it asks for. */
    public Optional<List<String>> shownTables(Collection<String> names) {
        if (!(plan instanceof ShowTables show && show.namespace() instanceof CurrentNamespace$)) {
            return Optional.empty();
        }
        String pattern = show.pattern().isDefined() ? show.pattern().get() : "*";
        return Optional.of(CollectionConverters.asJava(
                StringUtils.filterPattern(CollectionConverters.asScala(names).toList(), pattern)));
    }

    /** If this is DESCRIBE, the parts of the table's name. */
    public Optional<List<String>> describedTable() {
        return plan instanceof DescribeRelation describe && describe.relation() instanceof UnresolvedTableOrView table
                ? Optional.of(CollectionConverters.asJava(table.multipartIdentifier()))
                : Optional.empty();
    }

    /** Spark would run a command here, so the caller must have checked the {@link #parts}. */
    public Analyzed analyze(Map<String, @Nullable Object> parameters) {
        Dataset<Row> rows = org.apache.spark.sql.classic.Dataset.ofRows(session, bind(parameters));
        return new Analyzed(rows, PlanParts.of(rows.queryExecution().analyzed()));
    }

    private LogicalPlan bind(Map<String, @Nullable Object> parameters) {
        if (parameters.isEmpty()) {
            return plan;
        }
        List<String> names = new ArrayList<>(parameters.keySet());
        List<Expression> values = names.stream()
                .<Expression>map(name -> Literal$.MODULE$.apply(parameters.get(name)))
                .toList();
        return new NameParameterizedQuery(
                plan,
                CollectionConverters.asScala(names).toList(),
                CollectionConverters.asScala(values).toList());
    }
}
