package io.twolane.cli.up;

import io.twolane.cli.Endpoints;
import io.twolane.cli.api.ApiClient;
import io.twolane.cli.api.Server;
import io.twolane.cli.home.Scratch;
import io.twolane.cli.home.Secrets;
import io.twolane.cli.process.Installation;
import io.twolane.cli.process.Programs;
import io.twolane.cli.up.PortChoice.Listener;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.embedded.Brand;
import io.twolane.embedded.Jvm;
import io.twolane.embedded.KafkaService;
import io.twolane.embedded.Ports;
import io.twolane.embedded.PostgresService;
import io.twolane.embedded.S3Service;
import io.twolane.embedded.Service;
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
final class Plan {
    private static final String ADMIN_PASSWORD = "admin-password";

    private final Home home;
    private final Settings given;
    private final Brand brand;
    private final Programs programs;
    private final Secrets secrets;
    private final Map<String, String> environment = new HashMap<>(System.getenv());
    private final List<Service> services = new ArrayList<>();
    private final List<Service> cluster = new ArrayList<>();
    private final List<Service> applications = new ArrayList<>();

    Plan(Home home, Settings given, Installation installation, Brand brand) {
        this.home = home;
        this.given = given;
        this.brand = brand;
        this.programs = new Programs(installation, List.of(brand.javaOption()));
        this.secrets = new Secrets(home);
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

    void addSparkCluster(Ports ports, int workers) throws IOException {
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
            environment.putIfAbsent("SPARK_LOCAL_IP", Ports.LOOPBACK);
        }
        Programs.checkMemory(given);
        URI http = URI.create(Endpoints.of(settings(), Map.of()).http());
        applications.add(application(
                "worker", scratch -> programs.withScratch(scratch).worker(home, given), new Readiness(api())));
        applications.add(application(
                "server",
                scratch -> programs.withScratch(scratch).server(home, given),
                () -> Ports.accepts(http.getHost(), httpPort)));
    }

    /** A client of the server that this plan runs. */
    ApiClient api() {
        Endpoints endpoints = Endpoints.of(settings(), Map.of());
        return new ApiClient(new Server(endpoints.http(), "Bearer " + endpoints.token()));
    }

    Home home() {
        return home;
    }

    /** The processes in groups. Each group needs those before it. */
    List<List<Service>> tiers() {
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

    private void add(Service service, Map<String, String> settings) {
        services.add(service);
        environment.putAll(settings);
    }

    private Service application(String name, Program.Recipe recipe, BooleanSupplier readiness) {
        Program.Recipe withSettings = scratch -> {
            ProcessBuilder command = recipe.command(scratch);
            command.environment().putAll(environment);
            return command;
        };
        return new Program(name, home, withSettings, readiness);
    }

    private Jvm jvm(String process) throws IOException {
        return programs.withScratch(Scratch.emptied(home, process)).jvm(process);
    }
}
