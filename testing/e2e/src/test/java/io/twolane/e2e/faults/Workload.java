package io.twolane.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.e2e.harness.Api;
import io.twolane.e2e.harness.Dags;
import io.twolane.e2e.harness.Patience;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/** Messages, uploads and batch runs without end, and a reader that watches the total all the while. */
final class Workload implements AutoCloseable {
    private static final int FILES_PER_RUN = 20;
    private static final int FILE_ROWS = 15;

    private final Api api;
    private final Events events;
    private final Map<String, List<Long>> files = new ConcurrentHashMap<>();
    private final Set<String> publications = ConcurrentHashMap.newKeySet();
    private final List<Repeater> repeaters;
    private int uploads;
    private long readings;
    private long highest;

    Workload(Api api, String kafka) {
        this.api = api;
        this.events = new Events(kafka);
        this.repeaters = List.of(
                new Repeater(Duration.ofMillis(200), events::sendSome),
                new Repeater(Duration.ofMillis(500), this::keepABatchRunGoing),
                new Repeater(Duration.ofMillis(500), this::watchTheTotal));
    }

    /** Waits until the live query, the archive and a batch run have each stored something that is sent from now on. */
    Duration awaitProgress() {
        Instant began = Instant.now();
        long sent = events.sent();
        await("the live query", () -> offsets("realtime") > sent);
        await("the archive", () -> archived() > sent);
        await("a batch run", () -> offsets("batch") > sent);
        return Duration.between(began, Instant.now());
    }

    /** Stops, and gives the number of each message that Kafka holds. */
    List<Long> finish() {
        close();
        return events.finish();
    }

    /** The numbers in the last upload of each name. */
    List<Long> inFiles() {
        return files.values().stream().flatMap(List::stream).toList();
    }

    @Override
    public void close() {
        repeaters.forEach(Repeater::askToStop);
        repeaters.forEach(Repeater::close);
    }

    @Override
    public String toString() {
        return "%d messages, %d uploads of %d files, %d publications seen in %d readings of the total"
                .formatted(events.sent(), uploads, files.size(), publications.size(), readings);
    }

    private void keepABatchRunGoing() {
        String runs = Dags.path(Numbers.BATCH) + "/dagRuns";
        if (ask(() -> api.get(runs + "?state=queued&state=running"))
                .filter(active -> active.path("total_entries").asInt() == 0)
                .isPresent()) {
            for (int i = 0; i < FILES_PER_RUN; i++) {
                upload();
            }
            ask(() -> api.post(runs, "{}"));
        }
    }

    /** Every third upload replaces one of the last batch run. Each is repeated until the server has said yes. */
    private void upload() {
        long first = (long) uploads * FILE_ROWS;
        List<Long> numbers = LongStream.range(first, first + FILE_ROWS).boxed().toList();
        String name = (uploads % 3 == 2 ? uploads - FILES_PER_RUN : uploads) + ".csv";
        Patience.await("the upload of " + name)
                .until(
                        () -> ask(() -> api.put(Numbers.PATH + "/files/" + name, Numbers.file(numbers))),
                        Optional::isPresent);
        files.put(name, numbers);
        uploads++;
    }

    private void watchTheTotal() {
        total().ifPresent(answer -> {
            long total = answer.at("/rows/0/rows").asLong();
            long accepted = Numbers.account(
                            LongStream.rangeClosed(1, events.sent()).boxed().toList())
                    .accepted();
            assertThat(total)
                    .as("the total, which neither falls nor runs ahead of what was sent")
                    .isBetween(highest, accepted);
            highest = total;
            readings++;
            Optional.ofNullable(answer.at("/freshness/batch/updated_at").textValue())
                    .ifPresent(publications::add);
        });
    }

    private void await(String what, Supplier<Boolean> progressed) {
        Patience.await("progress of " + what)
                .pollInterval(Duration.ofMillis(500))
                .until(() -> {
                    repeaters.forEach(Repeater::throwIfFailed);
                    return progressed.get();
                });
    }

    private long offsets(String layer) {
        return total().stream()
                .flatMap(answer -> answer.at("/freshness/" + layer + "/offsets").valueStream())
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    private long archived() {
        return ask(() -> api.get(Numbers.PATH + "/ledger"))
                .map(ledger -> ledger.at("/stream/received").asLong()
                        - ledger.at("/stream/pending").asLong())
                .orElse(0L);
    }

    private Optional<JsonNode> total() {
        return ask(() -> api.get(Numbers.PATH + "/views/blocks?grain=all&by=&source=stream"));
    }

    /** Empty while the server, or something that it needs, is away. Any other refusal fails the run. */
    private static Optional<JsonNode> ask(Supplier<Api.Reply> request) {
        try {
            Api.Reply reply = request.get();
            return reply.status() == 503
                    ? Optional.empty()
                    : Optional.of(reply.ok().json());
        } catch (UncheckedIOException away) {
            return Optional.empty();
        }
    }
}
