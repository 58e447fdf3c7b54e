package io.twolane.batch.load;

import io.twolane.database.DatabaseAddress;
import io.twolane.ingestion.file.FileSplit;
import io.twolane.lake.program.RowRules;
import io.twolane.lake.program.SparkValues;
import io.twolane.lake.program.Verdict;
import io.twolane.lake.table.Intake;
import io.twolane.lake.table.WriteTarget;
import io.twolane.lake.table.Written;
import io.twolane.serving.ledger.StagedRejects;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.util.LongAccumulator;

/** Writes one split of a history file to Parquet. */
record SplitTask(
        RowRules rules,
        WriteTarget target,
        DatabaseAddress database,
        String file,
        long load,
        Instant receivedAt,
        Instant now,
        LongAccumulator bytesDone)
        implements Function<FileSplit, Written> {

    @Override
    public Written call(FileSplit split) throws IOException {
        Intake intake = new Intake(rules, target);
        StagedRejects rejects = new StagedRejects(database);
        TaskContext task = TaskContext.get();
        long received = SparkValues.micros(receivedAt);
        long clock = SparkValues.micros(now);
        intake.fromFile(file, load);
        split.read((line, reading, raw) -> {
            task.killTaskIfInterrupted();
            if (intake.offer(reading, line, received, received, clock) instanceof Verdict.Rejected fault) {
                rejects.add(null, line, null, receivedAt, raw.get().getBytes(StandardCharsets.UTF_8), fault.reason());
            }
        });
        Written written = intake.finish(rejects.finish());
        bytesDone.add(split.bytes());
        return written;
    }
}
