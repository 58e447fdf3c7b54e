package io.twolane.worker;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.batch.report.ParquetExport;
import io.twolane.config.YamlNode;
import io.twolane.feeddags.ExportFile;
import io.twolane.lake.Lake;
import io.twolane.lake.sql.LakeTables;
import io.twolane.lake.sql.QueryResult;
import io.twolane.lake.sql.SqlSession;
import io.twolane.scheduler.builtin.SqlText;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.serving.report.JsonRows;
import java.io.IOException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The tasks that run users' SQL over the lake. */
final class SqlTasks {
    private static final int LOGGED_ROWS = 20;
    private static final int LOGGED_CHARS = 1 << 20;
    private static final int MAX_VALUE_LENGTH = 1_000;

    private final Lake lake;
    private final LakeTables tables;

    SqlTasks(Lake lake, LakeTables tables) {
        this.lake = lake;
        this.tables = tables;
    }

    Outcome export(TaskContext context) throws IOException {
        return write(session().table(context.task().get("table").text()), context);
    }

    Outcome query(TaskContext context) throws IOException {
        YamlNode task = context.task();
        String sql = SqlText.read(context).get(0).text();
        context.log(sql.strip());
        Dataset<Row> rows = session().query(sql, context.variables());
        if (task.has("to")) {
            return write(rows, context);
        }
        QueryResult result = QueryResult.of(rows, QueryResult.Shape.OBJECT, LOGGED_ROWS, LOGGED_CHARS);
        result.rows().forEach(context::log);
        context.log(
                result.truncated()
                        ? "There are more rows; 'to' writes them all to a file"
                        : "Rows returned: " + result.rows().size());
        result.rows().stream()
                .limit(1)
                .forEach(row -> JsonRows.parse(row).forEachEntry((name, value) -> pass(name, value, context)));
        return Outcome.success();
    }

    private static void pass(String name, JsonNode value, TaskContext context) {
        if (value.isValueNode()
                && !value.isNull()
                && name.matches("\\w+")
                && value.asText().length() <= MAX_VALUE_LENGTH) {
            context.put(name, value.asText());
        }
    }

    private Outcome write(Dataset<Row> rows, TaskContext context) throws IOException {
        ExportFile file = ExportFile.parse(context.task().get("to"));
        context.log("Wrote " + new ParquetExport(lake.store()).write(rows, file.bucket(), file.path()));
        return Outcome.success();
    }

    private SqlSession session() {
        return new SqlSession(lake.spark(), tables, null);
    }
}
