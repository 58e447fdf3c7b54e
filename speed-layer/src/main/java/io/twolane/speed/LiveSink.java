package io.twolane.speed;

import io.twolane.ingestion.message.MessageReader;
import io.twolane.lake.Lake;
import io.twolane.lake.aggregate.Aggregation;
import io.twolane.lake.aggregate.Chunk;
import io.twolane.lake.program.FeedProgram;
import io.twolane.lake.program.RowRules;
import io.twolane.lake.program.SparkValues;
import io.twolane.lake.program.Verdict;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.stream.Position;
import io.twolane.serving.stream.StreamState;
import io.twolane.serving.view.ViewTable;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;

/** Adds each micro-batch to the real-time views. It never touches the object store, so it outlives an outage there. */
final class LiveSink implements Sink {
    /** Bounds the partials that one transaction carries while the query catches up. */
    private static final long MOST_PER_BATCH = 500_000;

    private final Lake lake;
    private final KafkaTopics kafka;
    private final AdoptedFeed feed;
    private final FeedProgram program;

    LiveSink(Lake lake, KafkaTopics kafka, AdoptedFeed feed) {
        this.lake = lake;
        this.kafka = kafka;
        this.feed = feed;
        this.program = lake.program(feed.feed());
    }

    @Override
    public String name() {
        return "live";
    }

    @Override
    public Position position(StreamState state) {
        return state.live();
    }

    @Override
    public Duration interval() {
        return Duration.ZERO;
    }

    @Override
    public long mostPerBatch() {
        return MOST_PER_BATCH;
    }

    @Override
    public void commit(StreamState stream, Dataset<Row> records, Position from, Position to) {
        Aggregation aggregation = Aggregation.of(program, feed.version(), Instant.now());
        List<Chunk> chunks = KafkaRow.of(records)
                .mapPartitions(new Partials(program.rows(), aggregation))
                .collect();
        if (from.covers(to)) {
            return;
        }
        Map<ViewTable, List<byte[]>> partials = new LinkedHashMap<>();
        for (Chunk chunk : chunks) {
            partials.computeIfAbsent(aggregation.tables().get(chunk.view()), table -> new ArrayList<>())
                    .add(chunk.rows());
        }
        kafka.requireSameTopic(stream);
        lake.serving().realtimeViews().add(feed.feed().name(), feed.version(), from, to, partials, handle -> {});
    }

    private record Partials(RowRules rules, Aggregation aggregation)
            implements FlatMapFunction<Iterator<InternalRow>, Chunk> {
        @Override
        public Iterator<Chunk> call(Iterator<InternalRow> records) {
            List<Chunk> chunks = new ArrayList<>();
            Aggregation.Running views = aggregation.start(chunks::add);
            MessageReader reader = new MessageReader(rules.feed());
            InternalRow row = new GenericInternalRow(rules.fields().size());
            long now = SparkValues.micros(aggregation.now());
            while (records.hasNext()) {
                InternalRow record = records.next();
                long sent = rules.believable(KafkaRow.time(record), now);
                if (rules.apply(reader.read(KafkaRow.value(record)), sent, sent, row) instanceof Verdict.Accepted) {
                    views.add(row);
                }
            }
            views.finish();
            return chunks.iterator();
        }
    }
}
