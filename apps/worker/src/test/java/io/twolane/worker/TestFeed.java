package io.twolane.worker;

import static io.twolane.worker.TestLake.KAFKA;
import static io.twolane.worker.TestLake.LAKE;
import static io.twolane.worker.TestLake.SERVING;
import static io.twolane.worker.TestLake.SPEED;
import static io.twolane.worker.TestLake.TOPICS;

import io.twolane.batch.load.HistoryLoader;
import io.twolane.batch.views.ViewBuilder;
import io.twolane.feed.Feed;
import io.twolane.lake.program.FeedProgram;
import io.twolane.lake.rows.AcceptedRows;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.file.HistoryFile;
import io.twolane.serving.ledger.Ledger;
import io.twolane.serving.query.ViewAnswer;
import io.twolane.serving.stream.StreamState;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** One feed on the shared lake, driven as the scheduler's tasks would drive it. Its topic has the feed's name. */
final class TestFeed implements AutoCloseable {
    private static final AtomicInteger NUMBERS = new AtomicInteger();
    private static final Map<String, String> FILES = new HashMap<>();

    final String name = "feed" + NUMBERS.incrementAndGet();
    final Path folder = TestLake.folder(name);
    final List<String> log = new CopyOnWriteArrayList<>();
    private final List<Thread> streams = new ArrayList<>();

    /** {@code yaml} is a feed file without its name. */
    TestFeed(String yaml) {
        declare(yaml);
    }

    static ConditionFactory await() {
        return Awaitility.await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(50));
    }

    void declare(String yaml) {
        Feed feed = Feed.parse("feeds/" + name + ".yaml", "name: " + name + "\n" + yaml);
        FILES.put(feed.place().file(), feed.source());
        SERVING.declarations().submit(FILES);
        SERVING.declarations().adopt(feed, LAKE.program(feed).types());
        if (feed.stream() != null) {
            TOPICS.create(name, feed.stream().partitions());
            SPEED.reconcile(feed);
        }
    }

    AdoptedFeed adopted() {
        return LAKE.feed(name);
    }

    FeedProgram program() {
        return LAKE.program(adopted().feed());
    }

    /** Starts one more instance of the stream service. */
    void startStream() {
        Thread thread = new Thread(() -> {
            try {
                SPEED.run(name, log::add);
            } catch (InterruptedException e) {
                log.add("Stopped");
            }
        });
        thread.start();
        streams.add(thread);
    }

    void stopStream() throws InterruptedException {
        streams.forEach(Thread::interrupt);
        for (Thread thread : streams) {
            thread.join();
        }
        streams.clear();
    }

    void send(String... messages) throws ExecutionException, InterruptedException {
        send(0, List.of(messages));
    }

    void send(int partition, List<String> messages) throws ExecutionException, InterruptedException {
        // A producer that lived on would remember topics that a test has since deleted or widened.
        try (KafkaProducer<String, String> producer = TestLake.producer(Map.of())) {
            List<Future<RecordMetadata>> sent = messages.stream()
                    .map(message -> producer.send(new ProducerRecord<>(name, partition, null, message)))
                    .toList();
            for (Future<RecordMetadata> acknowledged : sent) {
                acknowledged.get();
            }
        }
    }

    StreamState stream() {
        return SERVING.streams().find(name).orElseThrow();
    }

    void awaitLive() {
        await().until(() -> stream().lag(KAFKA.range(name)) == 0);
    }

    void awaitArchive() {
        await().until(() -> stream().pending(KAFKA.range(name)) == 0);
    }

    /** Writes a file into the history folder, as one that was finished a while ago. */
    void drop(String file, String text) throws IOException {
        Path path = Files.writeString(folder.resolve(file), text);
        Files.setLastModifiedTime(path, FileTime.from(Instant.now().minusSeconds(60)));
    }

    void upload(String file, String text) throws IOException {
        SERVING.uploads().put(name, file, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Gives the refusals. */
    List<String> loadFiles() throws IOException, InterruptedException {
        return new HistoryLoader(LAKE, adopted().feed(), TestLake.SCRATCH, log::add).run(folder, false);
    }

    void buildViews() {
        new ViewBuilder(LAKE, SPEED::archiveUpTo).build(adopted(), false, log::add);
    }

    List<String> runBatch() throws IOException, InterruptedException {
        List<String> refusals = loadFiles();
        buildViews();
        return refusals;
    }

    HistoryFile file(String file) {
        return SERVING.files().list(name).stream()
                .filter(known -> known.name().equals(file))
                .findFirst()
                .orElseThrow();
    }

    /** The rows of a view, for a query string such as {@code grain=all&by=}. */
    List<Map<String, Object>> view(String view, String query) {
        Map<String, List<String>> parameters = new HashMap<>();
        for (String pair : query.split("&")) {
            parameters.put(pair.split("=", 2)[0], List.of(pair.split("=", 2)[1]));
        }
        ViewAnswer answer = SERVING.views().page(name, view, parameters, 100_000, 0);
        List<Map<String, Object>> rows = new ArrayList<>();
        for (List<Object> values : answer.rows()) {
            Map<String, Object> row = new LinkedHashMap<>();
            answer.columns().forEach(column -> row.put(column.name(), values.get(row.size())));
            rows.add(row);
        }
        return rows;
    }

    /** One measure of the first view, over everything. */
    long total(String measure) {
        return view(adopted().feed().views().get(0).name(), "grain=all&by=").stream()
                .mapToLong(row -> row.get(measure) == null ? 0 : ((Number) row.get(measure)).longValue())
                .sum();
    }

    Ledger ledger() {
        return SERVING.ledgers()
                .of(name, Optional.ofNullable(adopted().feed().stream()).map(stream -> KAFKA.range(name)));
    }

    /** Every accepted row in the lake, repeated ones included. */
    Dataset<Row> lakeRows() {
        return AcceptedRows.of(LAKE, program(), LAKE.spark()).marked();
    }

    @Override
    public void close() throws InterruptedException {
        stopStream();
    }
}
