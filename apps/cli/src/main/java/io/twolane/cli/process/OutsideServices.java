package io.twolane.cli.process;

import io.twolane.cli.CommandFailure;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import io.twolane.database.DatabaseAddress;
import io.twolane.database.PostgresCheck;
import io.twolane.embedded.PortAllocator;
import io.twolane.ingestion.kafka.KafkaUnavailableException;
import io.twolane.ingestion.kafka.TopicAdmin;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tries each service that the settings name, so that a wrong address costs one line and not a search of the logs. */
public final class OutsideServices {
    private static final Pattern BROKER = Pattern.compile("(?:\\w+://)?\\[?(.+?)]?:(\\d{1,5})");
    private static final int HIGHEST_PORT = 65_535;

    private OutsideServices() {}

    public static void check(Home home, Settings settings) throws IOException, InterruptedException {
        settings.find(Setting.POSTGRES_URL).ifPresent(url -> checkPostgres(settings));
        settings.find(Setting.KAFKA_SERVERS).ifPresent(servers -> checkKafka(servers, settings));
        settings.find(Setting.S3_ENDPOINT).ifPresent(OutsideServices::checkS3);
        boolean onS3 = settings.find(Setting.LAKE_ROOT)
                .map(root -> root.startsWith("s3a://"))
                .orElse(settings.find(Setting.S3_ENDPOINT).isPresent());
        if (onS3) {
            checkS3Credentials(home, settings);
        }
    }

    static void checkPostgres(Settings settings) {
        String url = settings.get(Setting.POSTGRES_URL);
        if (!url.startsWith("jdbc:postgresql:")) {
            throw new CommandFailure("postgres.url must look like jdbc:postgresql://host:5432/database");
        }
        DatabaseAddress address = DatabaseAddress.of(settings);
        Optional<String> fault;
        try {
            fault = PostgresCheck.fault(address);
        } catch (SQLException e) {
            // The driver may quote the whole URL, whose parameters may hold a password.
            fault = TrustedAuthorities.explain(e)
                    .or(() -> Optional.of(String.valueOf(e.getMessage()).replace(url, address.toString())));
        }
        if (fault.isPresent()) {
            throw new CommandFailure("cannot use PostgreSQL at " + address + " (postgres.url): "
                    + fault.get().lines().findFirst().orElse(""));
        }
    }

    private static void checkKafka(String servers, Settings settings) {
        if (Stream.of(servers.split(",")).map(String::strip).noneMatch(OutsideServices::brokerAnswers)) {
            throw new CommandFailure("no Kafka broker answers at " + servers + " (kafka.servers)");
        }
        try (TopicAdmin kafka = new TopicAdmin(settings)) {
            kafka.brokers();
        } catch (KafkaUnavailableException e) {
            throw new CommandFailure(e.getMessage() + " (see kafka.properties)", e);
        }
    }

    private static boolean brokerAnswers(String server) {
        Matcher address = BROKER.matcher(server);
        if (!address.matches() || Integer.parseInt(address.group(2)) > HIGHEST_PORT) {
            throw new CommandFailure("kafka.servers must be host:port pairs between commas, not '" + server + "'");
        }
        return PortAllocator.accepts(address.group(1), Integer.parseInt(address.group(2)));
    }

    /** Only the worker's class path has an S3 client. */
    private static void checkS3Credentials(Home home, Settings settings) throws IOException, InterruptedException {
        Optional<String> fault =
                ProcessCommands.faultOf(new ProcessCommands(Installation.current(), List.of()).storeCheck(home));
        if (fault.isPresent()) {
            String place = settings.find(Setting.S3_ENDPOINT).orElseGet(() -> settings.get(Setting.LAKE_ROOT));
            throw new CommandFailure("cannot use S3 at " + place + ": " + fault.get());
        }
    }

    private static void checkS3(String endpoint) {
        String shape = "s3.endpoint must look like https://host:9000, not '" + endpoint + "'";
        URI uri;
        try {
            uri = new URI(endpoint);
        } catch (URISyntaxException e) {
            throw new CommandFailure(shape, e);
        }
        if (!endpoint.matches("https?://.+") || uri.getHost() == null || uri.getPort() > HIGHEST_PORT) {
            throw new CommandFailure(shape);
        }
        int usualPort = uri.getScheme().equals("https") ? 443 : 80;
        if (!PortAllocator.accepts(uri.getHost(), uri.getPort() < 0 ? usualPort : uri.getPort())) {
            throw new CommandFailure("no S3 server answers at " + endpoint + " (s3.endpoint)");
        }
    }
}
