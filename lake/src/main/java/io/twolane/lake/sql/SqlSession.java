package io.twolane.lake.sql;

import io.twolane.config.Suggestions;
import io.twolane.feed.Report;
import io.twolane.feed.ReportSummary;
import io.twolane.feed.SqlTable;
import io.twolane.lake.spark.SparkErrors;
import io.twolane.lake.spark.internals.ParsedStatement;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A Spark session for users' SQL, on one thread. It holds only the tables that its queries have named, each as of
 * the moment that it was first named. SHOW TABLES and DESCRIBE are answered here, so Spark never runs a command.
 */
public final class SqlSession {
    private static final String ZONE = "spark.sql.session.timeZone";

    private static final Map<String, String> SETTINGS = Map.of(
            // Otherwise ${env:NAME} in a query would be replaced by the worker's environment variable.
            "spark.sql.variable.substitute", "false",
            "spark.sql.runSQLOnFiles", "false",
            "spark.sql.scripting.enabled", "false",
            "spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");

    private final SparkSession session;
    private final TableSource source;
    private final Map<String, SqlTable> tables = new TreeMap<>();
    private final Set<String> listed;
    private final Set<String> opened = new HashSet<>();
    private final SqlSandbox sandbox = new SqlSandbox();
    private @Nullable ZoneId zone;

    /** With no zone given, it is that of the feeds which the first query reads, or UTC if they differ. */
    public SqlSession(SparkSession spark, TableSource source, @Nullable ZoneId zone) {
        this.session = spark.newSession();
        this.source = source;
        SETTINGS.forEach(session.conf()::set);
        source.all().forEach(table -> tables.putIfAbsent(table.name(), table));
        this.listed = new TreeSet<>(tables.keySet());
        for (SqlTable table : List.copyOf(tables.values())) {
            table.builtTables().forEach(built -> tables.putIfAbsent(built.name(), built));
        }
        if (zone != null) {
            settle(zone);
        }
    }

    /** Puts a query's failure into one line, with the place if Spark knows it. */
    public static String describe(Throwable failure) {
        String reason = SparkErrors.describe(failure);
        if (failure instanceof AnalysisException fault
                && fault.line().isDefined()
                && fault.startPosition().isDefined()) {
            return reason + " (line " + fault.line().get() + ", column "
                    + ((Integer) fault.startPosition().get() + 1) + ")";
        }
        return reason;
    }

    public Dataset<Row> query(String sql) {
        return query(sql, Map.of());
    }

    /**
     * Checks and analyzes a query, and runs nothing. It throws a {@link RefusedException} or one of Spark's.
     *
     * @param parameters the values of {@code :name}, which are bound to the parsed query and never become its text
     */
    public Dataset<Row> query(String sql, Map<String, @Nullable Object> parameters) {
        ParsedStatement statement = parse(sql);
        Optional<Dataset<Row>> aboutTables = statement
                .shownTables(listed)
                .map(this::showTables)
                .or(() -> statement.describedTable().map(SqlSandbox::tableName).map(this::describeTable));
        if (aboutTables.isPresent()) {
            return aboutTables.get();
        }
        List<SqlTable> named = tablesOf(statement);
        if (zone == null) {
            List<ZoneId> zones = named.stream()
                    .map(table -> table.feed().timezone())
                    .distinct()
                    .toList();
            settle(zones.size() == 1 ? zones.get(0) : ZoneOffset.UTC);
            // A timestamp literal is read in the session's zone.
            return query(sql, parameters);
        }
        for (SqlTable table : named) {
            if (opened.add(table.name())) {
                source.open(table, session).createOrReplaceTempView(table.name());
            }
        }
        ParsedStatement.Analyzed query = statement.analyze(parameters);
        sandbox.checkAnalyzed(query.parts());
        return query.rows();
    }

    /** The zone of functions such as {@code hour}, once a query has settled it. */
    public ZoneId zone() {
        return zone == null ? ZoneOffset.UTC : zone;
    }

    /** The names that a query reads and that are neither tables nor defined by it. */
    public List<String> unknownTables(String sql) {
        SqlSandbox.Names names = sandbox.checkParsed(parse(sql).parts());
        return names.read().stream()
                .filter(name -> !tables.containsKey(name) && !names.defined().contains(name))
                .toList();
    }

    public boolean reads(String sql, String table) {
        return sandbox.checkParsed(parse(sql).parts()).read().contains(table);
    }

    /** Lets later queries read these rows as the table, in place of what the source has. */
    public void define(String table, Dataset<Row> rows) {
        // A union belongs to the session of its first part, and the rows may come from another.
        session.createDataFrame(List.<Row>of(), rows.schema()).union(rows).createOrReplaceTempView(table);
        opened.add(table);
    }

    /** The query of a report. If the report has a summary, these are the summary's rows. */
    public Dataset<Row> query(Report report, @Nullable Dataset<Row> summary) {
        if (summary == null) {
            return query(report.sql());
        }
        define(ReportSummary.TABLE, summary);
        try {
            return query(report.sql());
        } finally {
            opened.remove(ReportSummary.TABLE);
        }
    }

    public Dataset<Row> table(String name) {
        SqlTable table = find(name.toLowerCase(Locale.ROOT));
        settle(table.feed().timezone());
        return source.open(table, session);
    }

    private void settle(ZoneId chosen) {
        zone = chosen;
        session.conf().set(ZONE, chosen.getId());
    }

    private ParsedStatement parse(String sql) {
        return ParsedStatement.of(session, sql, fault -> new RefusedException(describe(fault)))
                .orElseThrow(SqlSandbox::notAQuery);
    }

    private List<SqlTable> tablesOf(ParsedStatement statement) {
        SqlSandbox.Names names = sandbox.checkParsed(statement.parts());
        return names.read().stream()
                .filter(name -> tables.containsKey(name) || !(names.defined().contains(name) || opened.contains(name)))
                .map(this::find)
                .toList();
    }

    private SqlTable find(String name) {
        SqlTable table = tables.get(name);
        if (table == null) {
            String hint = Suggestions.hint(name, tables.keySet());
            throw new RefusedException(
                    "there is no table '" + name + "'; " + (hint.endsWith("?") ? hint : "SHOW TABLES lists them"));
        }
        return table;
    }

    private Dataset<Row> showTables(List<String> names) {
        List<Row> rows = names.stream()
                .map(this::find)
                .map(table -> RowFactory.create(
                        table.name(), table.feed().name(), table.kind().name().toLowerCase(Locale.ROOT)))
                .toList();
        return session.createDataFrame(rows, StructType.fromDDL("tableName string, feed string, kind string"));
    }

    private Dataset<Row> describeTable(String name) {
        List<Row> rows = Arrays.stream(table(name).schema().fields())
                .map(field -> RowFactory.create(field.name(), field.dataType().catalogString()))
                .toList();
        return session.createDataFrame(rows, StructType.fromDDL("col_name string, data_type string"));
    }
}
