package io.twolane.server.monitor;

import io.twolane.config.Settings;
import io.twolane.ingestion.kafka.Topics;
import io.twolane.scheduler.Scheduler;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.server.probe.Probes;
import io.twolane.serving.Serving;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Asks every part at once, and counts one that is slow to answer as away. */
public final class Health {
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Part AWAY = Part.unhealthy("not answering");
    private static final Part UNKNOWN = Part.degraded("unknown while PostgreSQL is away");

    /**
     * @param status that of the worst part
     * @param ready whether a worker is taking tasks and the home's feeds and DAGs are loaded
     * @param lost offsets that Kafka dropped before the lake had them; null while that is unknown
     */
    record Report(
            Part.Status status, boolean ready, @Nullable Long lost, Map<String, Part> parts) {}

    private final Supplier<Facts> facts;
    private final Topics topics;
    private final StoreCheck store;
    private final BooleanSupplier loaded;
    private final Probes<Facts> database;
    private final Probes<Part> services;

    public Health(
            Scheduler scheduler,
            Serving serving,
            Topics topics,
            Settings settings,
            BooleanSupplier loaded,
            Executor executor) {
        this.facts = () -> Facts.read(scheduler, serving);
        this.topics = topics;
        this.store = new StoreCheck(settings);
        this.loaded = loaded;
        this.database = new Probes<>(executor, PATIENCE);
        this.services = new Probes<>(executor, PATIENCE);
    }

    public void register(Routes routes) {
        routes.get("/api/health", Role.ANYONE, "Report on each part. It is a 503 while PostgreSQL is away.")
                .json(request -> {
                    Report report = report();
                    // With any other part away this server is still of use, and a load balancer should keep it.
                    request.context().status(AWAY.equals(report.parts().get("postgres")) ? 503 : 200);
                    return report;
                });
    }

    Report report() {
        boolean isLoaded = loaded.getAsBoolean();
        Probes.Pending<Part> kafka =
                services.start("kafka", () -> Part.healthy(Part.count(topics.brokers(), "broker")));
        Probes.Pending<Part> lake = services.start("store", store::run);
        Optional<Facts> known = database.start("postgres", facts).await();
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("postgres", known.isPresent() ? Part.healthy("answering") : AWAY);
        parts.put("kafka", kafka.await().orElse(AWAY));
        parts.put("store", lake.await().orElse(AWAY));
        parts.put("scheduler", known.map(Facts::ofScheduler).orElse(UNKNOWN));
        parts.put("workers", known.map(Facts::ofWorkers).orElse(UNKNOWN));
        parts.put("definitions", known.map(found -> found.ofFiles(isLoaded)).orElse(UNKNOWN));
        parts.put("streams", known.map(Facts::ofStreams).orElse(UNKNOWN));
        return new Report(
                parts.values().stream()
                        .map(Part::status)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                isLoaded && known.filter(found -> found.workers() > 0).isPresent(),
                known.map(Facts::lost).orElse(null),
                parts);
    }
}
