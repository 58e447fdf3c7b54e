package io.twolane.config;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One setting: a key of {@code twolane.yaml} and the environment variable that overrides it. */
public enum Setting {
    HTTP_HOST("http.host", "127.0.0.1"),
    HTTP_PORT("http.port", "8080"),
    /** The largest history file, or body of events, that one request may send. */
    HTTP_MAX_UPLOAD_MB("http.max_upload_mb", "4096"),
    /** The addresses and ranges whose {@code X-Forwarded-For} is believed. */
    HTTP_TRUSTED_PROXIES("http.trusted_proxies", null),
    HTTPS_HOST("https.host", "127.0.0.1"),
    HTTPS_PORT("https.port", "8443"),
    HTTPS_CERTIFICATE("https.certificate", null),
    HTTPS_KEY("https.key", null),
    /** Certificate authorities that every client trusts, besides the JDK's. */
    TLS_CA_FILE("tls.ca_file", null),
    ADMIN_PASSWORD("admin.password", null),
    /** The password of admin if that user does not exist yet. {@code twolane up} generates one. */
    ADMIN_INITIAL_PASSWORD("admin.initial_password", null),
    /** A Bearer token that the server accepts as the user admin. {@code twolane up} generates one. */
    ADMIN_TOKEN("admin.token", null),
    POSTGRES_URL("postgres.url", null),
    POSTGRES_USER("postgres.user", "twolane"),
    POSTGRES_PASSWORD("postgres.password", null),
    /** The password of the role that outside tools read the views with. {@code twolane up} generates one. */
    POSTGRES_READER_PASSWORD("postgres.reader_password", null),
    KAFKA_SERVERS("kafka.servers", null),
    KAFKA_REPLICATION("kafka.replication", null),
    S3_ENDPOINT("s3.endpoint", null),
    S3_REGION("s3.region", "us-east-1"),
    S3_ACCESS_KEY("s3.access_key", null),
    S3_SECRET_KEY("s3.secret_key", null),
    S3_SESSION_TOKEN("s3.session_token", null),
    /** Whether to sign in with the role of the machine or pod, in place of keys. */
    S3_USE_ROLE("s3.use_role", "false"),
    /** A folder that stands for all the buckets, such as {@code s3a://city/twolane} or {@code hdfs://nn:8020/lake}. */
    LAKE_ROOT("lake.root", null),
    SPARK_MASTER("spark.master", "local[*]"),
    SMTP_HOST("smtp.host", null),
    /** By default the usual one for {@code smtp.security}. */
    SMTP_PORT("smtp.port", null),
    SMTP_SECURITY("smtp.security", "starttls"),
    SMTP_USER("smtp.user", null),
    SMTP_PASSWORD("smtp.password", null),
    SMTP_FROM("smtp.from", null),
    /** Certificates to trust for the mail server, in place of the JDK's. */
    SMTP_CA_FILE("smtp.ca_file", null),
    /** The address of a base map's tiles. Without it, the console asks no other host. */
    MAP_TILES("map.tiles", null),
    MAP_ATTRIBUTION("map.attribution", null),
    SQL_MAX_ROWS("sql.max_rows", "10000"),
    SQL_MAX_DOWNLOAD_MB("sql.max_download_mb", "500"),
    SQL_TIMEOUT_SECONDS("sql.timeout_seconds", "60"),
    /** Whether admins may save feeds over HTTP. */
    SAVING_ENABLED("saving.enabled", "true"),
    /** The addresses that a saved feed may name, besides the connections. */
    SAVING_ALLOW("saving.allow", null),
    SERVER_MEMORY("server.memory", "384m"),
    /** Where a worker answers the probes of a supervisor. */
    WORKER_HEALTH_PORT("worker.health_port", null),
    WORKER_SLOTS("worker.slots", "16"),
    WORKER_MEMORY("worker.memory", "1536m");

    private final String key;
    private final @Nullable String fallback;

    Setting(String key, @Nullable String fallback) {
        this.key = key;
        this.fallback = fallback;
    }

    public String key() {
        return key;
    }

    public String variable() {
        return variable(key);
    }

    static String variable(String key) {
        return "TWOLANE_" + key.toUpperCase(Locale.ROOT).replace('.', '_');
    }

    boolean isList() {
        return this == SAVING_ALLOW || this == HTTP_TRUSTED_PROXIES;
    }

    Optional<String> fallback() {
        return Optional.ofNullable(fallback);
    }
}
