package io.twolane.worker.backup;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.database.DatabaseAddress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.postgresql.Driver;

/** Runs {@code pg_dump} and {@code pg_restore} from the {@code PATH}, on the database that the settings name. */
final class PostgresPrograms {
    /** The schemas that are Twolane's, in a database that may hold others. */
    private static final List<String> SCHEMAS =
            List.of("access", "lake", "scheduler", "serving", "view_data", "feed_*");

    /** libpq's variable for each of the driver's properties. */
    private static final Map<String, String> VARIABLES = Map.of(
            "PGHOST", "PGHOST",
            "PGPORT", "PGPORT",
            "PGDBNAME", "PGDATABASE",
            "user", "PGUSER",
            "password", "PGPASSWORD",
            "sslmode", "PGSSLMODE",
            "sslrootcert", "PGSSLROOTCERT",
            "sslcert", "PGSSLCERT",
            "sslkey", "PGSSLKEY");

    private final Map<String, String> environment = new HashMap<>();

    PostgresPrograms(Settings settings) {
        DatabaseAddress address = DatabaseAddress.of(settings);
        Properties given = new Properties();
        given.putAll(address.properties());
        Properties all = Objects.requireNonNull(Driver.parseURL(address.url(), given));
        VARIABLES.forEach((property, variable) -> {
            if (all.getProperty(property) != null) {
                environment.put(variable, all.getProperty(property));
            }
        });
        environment.computeIfPresent("PGHOST", (variable, hosts) -> hosts.replaceAll("[\\[\\]]", ""));
        if ("verify-full".equals(all.getProperty("sslmode"))
                && settings.find(Setting.TLS_CA_FILE).isPresent()) {
            environment.putIfAbsent(
                    "PGSSLROOTCERT", settings.file(Setting.TLS_CA_FILE).toString());
        }
        environment.put("PGTARGETSESSIONATTRS", "read-write");
        environment.put("PGCONNECT_TIMEOUT", "30");
    }

    /** Dumps the database as the transaction that exported the snapshot sees it. */
    void dump(String snapshot, Path file) throws IOException, InterruptedException {
        List<String> options = new ArrayList<>(List.of("--format=custom", "--compress=1", "--no-unlogged-table-data"));
        options.addAll(List.of("--lock-wait-timeout=60s", "--snapshot=" + snapshot, "--file=" + file));
        SCHEMAS.forEach(schema -> options.add("--schema=" + schema));
        run("pg_dump", options);
    }

    /** Whoever restores owns everything. A worker gives the reader role its rights as it starts. */
    void restore(Path file) throws IOException, InterruptedException {
        run(
                "pg_restore",
                List.of("--single-transaction", "--no-owner", "--no-privileges", "--dbname=", file.toString()));
    }

    private void run(String program, List<String> options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(program, "--no-password"));
        command.addAll(options);
        Path output = Files.createTempFile("twolane-" + program, "");
        try {
            ProcessBuilder builder =
                    new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("TWOLANE_"));
            builder.environment().putAll(environment);
            Process process = start(builder);
            try {
                if (process.waitFor() != 0) {
                    String said = new String(Files.readAllBytes(output), StandardCharsets.UTF_8).strip();
                    throw new IOException(
                            said.isEmpty()
                                    ? program + " ended with exit code " + process.exitValue()
                                    : said.replaceAll("\\s*\\R\\s*", "; "));
                }
            } finally {
                process.destroyForcibly();
            }
        } finally {
            Files.delete(output);
        }
    }

    private static Process start(ProcessBuilder builder) throws IOException {
        try {
            return builder.start();
        } catch (IOException e) {
            throw new IOException(
                    e.getMessage() + "; put PostgreSQL's client programs, of the server's version, on the PATH");
        }
    }
}
