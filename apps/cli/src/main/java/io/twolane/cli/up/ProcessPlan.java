package io.twolane.cli.up;

import io.twolane.cli.Endpoints;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.ApiEndpoint;
import io.twolane.cli.home.GeneratedSecrets;
import io.twolane.cli.home.ScratchFolder;
import io.twolane.cli.process.Installation;
import io.twolane.cli.process.ProcessCommands;
import io.twolane.cli.up.PortChoice.Listener;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.embedded.EmbeddedService;
import io.twolane.embedded.JvmCommand;
import io.twolane.embedded.KafkaService;
import io.twolane.embedded.OwnerTag;
import io.twolane.embedded.PortAllocator;
import io.twolane.embedded.PostgresService;
import io.twolane.embedded.S3Service;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Decides which processes one {@code up} runs, and the settings by which they find each other. */
final class ProcessPlan {
    private static final String ADMIN_PASSWORD = "admin-password";

    private final Home home;
    private final Settings given;
    private final OwnerTag brand;
    private final ProcessCommands programs;
    private final GeneratedSecrets secrets;
    private final Map<String, String> environment = new HashMap<>(System.getenv());
    private final List<EmbeddedService> services = new ArrayList<>();
    private final List<EmbeddedService> cluster = new ArrayList<>();
    private final List<EmbeddedService> applications = new ArrayList<>();

    ProcessPlan(Home home, Settings given, Installation installation, OwnerTag brand) {
        this.home = home;
        this.given = given;
        this.brand = brand;
        this.programs = new ProcessCommands(installation, List.of(brand.javaOption()));
        this.secrets = new GeneratedSecrets(home);
    }

    /** Adds each service that no setting points elsewhere. */
    void addServices(PortChoice ports) throws IOException {
        if (given.find(Setting.KAFKA_SERVERS).isEmpty()) {
            KafkaService kafka = new KafkaService(
                    jvm("broker"),
                    home.state().resolve("kafka"),
                    ports.of(Listener.KAFKA),
                    ports.of(Listener.KAFKA_CONTROLLER));
            add(kafka, kafka.environment());
        }
        if (given.find(Setting.S3_ENDPOINT).isEmpty()
                && given.find(Setting.LAKE_ROOT).isEmpty()) {
            S3Service s3 = new S3Service(
                    jvm("store"), home.state().resolve("s3"), ports.of(Listener.S3), secrets.get("s3-secret-key"));
            add(s3, s3.environment());
        }
        // Last, because its first start takes a while in which the others can already be starting.
        if (given.find(Setting.POSTGRES_URL).isEmpty()) {
            PostgresService postgres = new PostgresService(
                    programs.installation().postgresPrograms(),
                    home.state().resolve("postgres"),
                    ports.of(Listener.POSTGRES),
                    secrets.get("postgres-password"),
                    brand);
            add(postgres, postgres.environment());
            if (given.find(Setting.POSTGRES_READER_PASSWORD).isEmpty()) {
                environment.put(Setting.POSTGRES_READER_PASSWORD.variable(), secrets.get("postgres-reader-password"));
            }
        }
    }

    void addSparkCluster(PortAllocator ports, int workers) throws IOException {
        SparkCluster spark = new SparkCluster(home, programs, given, secrets.get("spark-secret"), ports.any());
        cluster.addAll(spark.services(ports, workers));
        environment.putAll(spark.environment(brand));
    }

    void addApplications(int httpPort, boolean firstStart) throws IOException {
        environment.put(Setting.HTTP_PORT.variable(), Integer.toString(httpPort));
        if (given.find(Setting.ADMIN_TOKEN).isEmpty()) {
            environment.put(Setting.ADMIN_TOKEN.variable(), secrets.get("admin-token"));
        }
        if (firstStart
                && given.find(Setting.ADMIN_PASSWORD).isEmpty()
                && given.find(Setting.ADMIN_INITIAL_PASSWORD).isEmpty()) {
            environment.put(Setting.ADMIN_INITIAL_PASSWORD.variable(), secrets.get(ADMIN_PASSWORD));
        }
        if (given.get(Setting.SPARK_MASTER).startsWith("local") || !cluster.isEmpty()) {
            environment.putIfAbsent("SPARK_LOCAL_IP", PortAllocator.LOOPBACK);
        }
        ProcessCommands.checkMemory(given);
        URI http = URI.create(Endpoints.of(settings(), Map.of()).http());
        applications.add(application(
                "worker", scratch -> programs.withScratch(scratch).worker(home, given), new ReadinessCheck(api())));
        applications.add(application(
                "server",
                scratch -> programs.withScratch(scratch).server(home, given),
                () -> PortAllocator.accepts(http.getHost(), httpPort)));
    }

    /** The process that restores a backup into this plan's services. */
    ProcessBuilder restore(Path backup) throws IOException {
        ProcessBuilder command = programs.restore(home, backup);
        command.environment().putAll(environment);
        return command;
    }

    /** A client of the server that this plan runs. */
    ApiClient api() {
        Endpoints endpoints = Endpoints.of(settings(), Map.of());
        return new ApiClient(new ApiEndpoint(endpoints.http(), "Bearer " + endpoints.token()));
    }

    Home home() {
        return home;
    }

    /** The processes in groups. Each group needs those before it. */
    List<List<EmbeddedService>> tiers() {
        return List.of(services, cluster, applications);
    }

    /** The admin password, if it was generated for this start. */
    Optional<String> generatedPassword() {
        return Optional.ofNullable(environment.get(Setting.ADMIN_INITIAL_PASSWORD.variable()))
                .filter(password -> given.find(Setting.ADMIN_INITIAL_PASSWORD).isEmpty());
    }

    Path passwordFile() {
        return secrets.file(ADMIN_PASSWORD);
    }

    /** The settings that the children run with. */
    Settings settings() {
        return Settings.load(home, environment);
    }

    private void add(EmbeddedService service, Map<String, String> settings) {
        services.add(service);
        environment.putAll(settings);
    }

    private EmbeddedService application(String name, TwolaneService.Recipe recipe, BooleanSupplier readiness) {
        TwolaneService.Recipe withSettings = scratch -> {
            ProcessBuilder command = recipe.command(scratch);
            command.environment().putAll(environment);
            return command;
        };
        return new TwolaneService(name, home, withSettings, readiness);
    }

    private JvmCommand jvm(String process) throws IOException {
        return programs.withScratch(ScratchFolder.emptied(home, process)).jvm(process);
    }
}
