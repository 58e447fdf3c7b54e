package io.twolane.cli;

import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.database.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code state/endpoints.json}: where a running {@code twolane up} listens.
 *
 * @param http the server's URL, with no slash at the end
 * @param token a Bearer token with the admin role, for commands on this machine
 * @param kafka bootstrap servers
 * @param s3 absent when the lake is not on S3
 * @param pids process ids by name; {@code up} is the supervisor's own
 */
public record Endpoints(
        String http, String token, String kafka, @Nullable S3 s3, Postgres postgres, Map<String, Long> pids) {
    public static final String SUPERVISOR = "up";

    public record S3(
            String endpoint,
            String region,
            @Nullable String accessKey,
            @Nullable String secretKey) {}

    /** The reader is the role for outside tools, {@code <database>_reader}. */
    public record Postgres(
            String url,
            String user,
            @Nullable String password,
            @Nullable String readerPassword) {}

    /** Reads the addresses from settings that name every service. */
    public static Endpoints of(Settings settings, Map<String, Long> pids) {
        String host = settings.get(Setting.HTTP_HOST);
        String reachable = host.equals("0.0.0.0") || host.equals("::") ? "127.0.0.1" : host;
        return new Endpoints(
                "http://" + (reachable.contains(":") ? "[" + reachable + "]" : reachable) + ":"
                        + settings.get(Setting.HTTP_PORT),
                settings.get(Setting.ADMIN_TOKEN),
                settings.get(Setting.KAFKA_SERVERS),
                settings.find(Setting.S3_ENDPOINT)
                        .map(endpoint -> new S3(
                                endpoint,
                                settings.get(Setting.S3_REGION),
                                settings.find(Setting.S3_ACCESS_KEY).orElse(null),
                                settings.find(Setting.S3_SECRET_KEY).orElse(null)))
                        .orElse(null),
                new Postgres(
                        settings.get(Setting.POSTGRES_URL),
                        settings.get(Setting.POSTGRES_USER),
                        settings.find(Setting.POSTGRES_PASSWORD).orElse(null),
                        settings.find(Setting.POSTGRES_READER_PASSWORD).orElse(null)),
                pids);
    }

    public static Path file(Home home) {
        return home.state().resolve("endpoints.json");
    }

    public static Optional<Endpoints> read(Home home) {
        try {
            return Optional.of(Json.read(Files.readString(file(home)), Endpoints.class));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A killed supervisor leaves its file behind. */
    boolean isLive() {
        return Optional.ofNullable(pids.get(SUPERVISOR))
                .flatMap(ProcessHandle::of)
                .isPresent();
    }

    /** The same addresses and secrets as {@code TWOLANE_*} variables. */
    public Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>();
        put(environment, Setting.ADMIN_TOKEN, token);
        put(environment, Setting.KAFKA_SERVERS, kafka);
        put(environment, Setting.POSTGRES_URL, postgres.url());
        put(environment, Setting.POSTGRES_USER, postgres.user());
        put(environment, Setting.POSTGRES_PASSWORD, postgres.password());
        if (s3 != null) {
            put(environment, Setting.S3_ENDPOINT, s3.endpoint());
            put(environment, Setting.S3_REGION, s3.region());
            put(environment, Setting.S3_ACCESS_KEY, s3.accessKey());
            put(environment, Setting.S3_SECRET_KEY, s3.secretKey());
        }
        return environment;
    }

    private static void put(Map<String, String> environment, Setting setting, @Nullable String value) {
        if (value != null) {
            environment.put(setting.variable(), value);
        }
    }
}
