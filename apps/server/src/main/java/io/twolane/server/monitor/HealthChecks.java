package io.twolane.server.monitor;

import io.twolane.config.Settings;
import io.twolane.ingestion.kafka.TopicAdmin;
import io.twolane.scheduler.Scheduler;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.server.probe.ProbeRunner;
import io.twolane.serving.ServingStores;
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
public final class HealthChecks {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final ComponentHealth AWAY = ComponentHealth.unhealthy("not answering");
    private static final ComponentHealth UNKNOWN = ComponentHealth.degraded("unknown while PostgreSQL is away");

    /**
     * @param status that of the worst part
     * @param ready whether a worker is taking tasks and the home's feeds and DAGs are loaded
     * @param lost offsets that Kafka dropped before the lake had them; null while that is unknown
     */
    record Report(
            ComponentHealth.Status status,
            boolean ready,
            @Nullable Long lost,
            Map<String, ComponentHealth> parts) {}

    private final Supplier<PlatformFacts> facts;
    private final TopicAdmin topics;
    private final StoreCheck store;
    private final BooleanSupplier loaded;
    private final ProbeRunner<PlatformFacts> database;
    private final ProbeRunner<ComponentHealth> services;

    public HealthChecks(
            Scheduler scheduler,
            ServingStores serving,
            TopicAdmin topics,
            Settings settings,
            BooleanSupplier loaded,
            Executor executor) {
        this.facts = () -> PlatformFacts.read(scheduler, serving);
        this.topics = topics;
        this.store = new StoreCheck(settings);
        this.loaded = loaded;
        this.database = new ProbeRunner<>(executor, TIMEOUT);
        this.services = new ProbeRunner<>(executor, TIMEOUT);
    }

    public void register(Routes routes) {
        routes.get("/api/health", Role.ANYONE, "Report on each part. It is a 503 while PostgreSQL is away.")
                .orStatus(503)
                .json(Report.class, request -> {
                    Report report = report();
                    // With any other part away this server is still of use, and a load balancer should keep it.
                    request.context().status(AWAY.equals(report.parts().get("postgres")) ? 503 : 200);
                    return report;
                });
    }

    Report report() {
        boolean isLoaded = loaded.getAsBoolean();
        ProbeRunner.Pending<ComponentHealth> kafka = services.start(
                "kafka", () -> ComponentHealth.healthy(ComponentHealth.count(topics.brokers(), "broker")));
        ProbeRunner.Pending<ComponentHealth> lake = services.start("store", store::run);
        Optional<PlatformFacts> known = database.start("postgres", facts).await();
        Map<String, ComponentHealth> parts = new LinkedHashMap<>();
        parts.put("postgres", known.isPresent() ? ComponentHealth.healthy("answering") : AWAY);
        parts.put("kafka", kafka.await().orElse(AWAY));
        parts.put("store", lake.await().orElse(AWAY));
        parts.put("scheduler", known.map(PlatformFacts::ofScheduler).orElse(UNKNOWN));
        parts.put("workers", known.map(PlatformFacts::ofWorkers).orElse(UNKNOWN));
        parts.put("definitions", known.map(found -> found.ofFiles(isLoaded)).orElse(UNKNOWN));
        parts.put("streams", known.map(PlatformFacts::ofStreams).orElse(UNKNOWN));
        known.filter(found -> !found.sources().isEmpty()).ifPresent(found -> parts.put("sources", found.ofSources()));
        return new Report(
                parts.values().stream()
                        .map(ComponentHealth::status)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                isLoaded && known.filter(found -> found.workers() > 0).isPresent(),
                known.map(PlatformFacts::lost).orElse(null),
                parts);
    }
}
