package io.twolane.e2e.secure;

import io.twolane.cli.process.Installation;
import io.twolane.config.Settings;
import io.twolane.database.DatabaseAddress;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Patience;
import io.twolane.embedded.ChildProcess;
import io.twolane.embedded.EmbeddedService;
import io.twolane.embedded.KafkaService;
import io.twolane.embedded.LogFile;
import io.twolane.embedded.OwnerTag;
import io.twolane.embedded.PortAllocator;
import io.twolane.embedded.PostgresService;
import io.twolane.embedded.PrivateFiles;
import io.twolane.embedded.S3Service;
import io.twolane.testing.TestAuthority;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** PostgreSQL, Kafka and an S3 server as a careful operator runs them: with a private authority, and least rights. */
final class SecureServices {
    private static final String PASSWORD = "for-the-secure-services";

    final TestAuthority tls = TestAuthority.create("City");
    final Path folder = Folders.fresh("secure");
    final SecureKafka kafka;

    private final List<ChildProcess> processes = new ArrayList<>();
    private final PostgresService postgres;
    private final S3Service s3;
    private final TlsRelay relay;

    SecureServices(PortAllocator ports) throws Exception {
        Installation installation = new Installation(Folders.installation().toRealPath());
        int s3Port = ports.any();
        Path data = folder.resolve("postgres");
        kafka = new SecureKafka(
                new KafkaService(installation.jvm("broker"), folder.resolve("kafka"), ports.any(), ports.any()),
                ports.any(),
                tls);
        s3 = new S3Service(installation.jvm("store"), folder.resolve("s3"), s3Port, PASSWORD);
        relay = new TlsRelay(tls, s3Port);
        postgres = new PostgresService(installation.postgresPrograms(), data, ports.any(), "root", OwnerTag.of(folder));
        // Asking for its command makes its folder.
        postgres.command();
        requireTls(data);
        Files.writeString(folder.resolve("ca.pem"), tls.authority());
    }

    void start() throws Exception {
        for (EmbeddedService service : List.of(kafka, s3, postgres)) {
            processes.add(new ChildProcess(service, new LogFile(folder.resolve(service.name() + ".log"))));
        }
        Patience.await("the services").until(() -> processes.stream().allMatch(ChildProcess::isReady));
        kafka.addUser(PASSWORD);
        asSuperuser(
                "CREATE ROLE city LOGIN PASSWORD '" + PASSWORD + "'",
                "CREATE ROLE guest LOGIN PASSWORD '" + PASSWORD + "'",
                "GRANT CREATE ON DATABASE twolane TO city");
    }

    Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>(postgres.environment());
        environment.putAll(s3.environment());
        environment.putAll(Map.of(
                "TWOLANE_TLS_CA_FILE",
                folder.resolve("ca.pem").toString(),
                "TWOLANE_POSTGRES_USER",
                "city",
                "TWOLANE_POSTGRES_PASSWORD",
                PASSWORD,
                "TWOLANE_POSTGRES_PROPERTIES",
                "sslmode=verify-full",
                "TWOLANE_KAFKA_SERVERS",
                kafka.servers(),
                "TWOLANE_KAFKA_PROPERTIES",
                SecureKafka.properties(PASSWORD),
                "TWOLANE_S3_ENDPOINT",
                "https://127.0.0.1:" + relay.port(),
                "TWOLANE_LAKE_ROOT",
                "s3a://city/twolane"));
        return environment;
    }

    void stop() throws IOException, InterruptedException {
        relay.close();
        ChildProcess.stop(processes);
    }

    private void requireTls(Path data) throws IOException {
        PrivateFiles.write(data.resolve("server.key"), tls.key());
        Files.writeString(data.resolve("server.crt"), tls.certificate());
        Files.setOwner(data.resolve("server.key"), Files.getOwner(data));
        Files.writeString(data.resolve("postgresql.conf"), "ssl = on\n", StandardOpenOption.APPEND);
        Files.writeString(data.resolve("pg_hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n");
    }

    private void asSuperuser(String... statements) throws SQLException {
        try (Connection connection =
                        DatabaseAddress.of(Settings.of(postgres.environment())).connect();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }
}
