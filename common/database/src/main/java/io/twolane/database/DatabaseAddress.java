package io.twolane.database;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;

/** Where PostgreSQL is and how to sign in. It travels to Spark's executors. */
public record DatabaseAddress(String url, Map<String, String> properties) implements Serializable {
    public DatabaseAddress {
        properties = Map.copyOf(properties);
    }

    public static DatabaseAddress of(Settings settings) {
        Map<String, String> properties = new HashMap<>();
        properties.put("ApplicationName", "twolane");
        properties.put("tcpKeepAlive", "true");
        properties.put("connectTimeout", "5");
        // Longer than any statement. A host that vanishes closes no socket, and TCP's own probes start after two hours.
        properties.put("socketTimeout", "900");
        properties.putAll(settings.properties(Settings.Library.POSTGRES));
        if (settings.find(Setting.TLS_CA_FILE).isPresent()
                && "verify-full".equals(properties.get("sslmode"))
                && Stream.of("sslrootcert", "sslcert", "sslkey").noneMatch(properties::containsKey)) {
            // The driver's own factory trusts only the file that sslrootcert names.
            properties.putIfAbsent("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
        }
        properties.put("user", settings.get(Setting.POSTGRES_USER));
        settings.find(Setting.POSTGRES_PASSWORD).ifPresent(password -> properties.put("password", password));
        return new DatabaseAddress(settings.get(Setting.POSTGRES_URL), properties);
    }

    /** The same address, for connections that give up on a server once it has been silent for so long. */
    DatabaseAddress withTimeout(Duration timeout) {
        Map<String, String> changed = new HashMap<>(properties);
        changed.put("socketTimeout", Long.toString(timeout.toSeconds()));
        return new DatabaseAddress(url, changed);
    }

    /** Opens a connection outside any pool. */
    public Connection connect() throws SQLException {
        Properties all = new Properties();
        all.putAll(properties);
        return DriverManager.getConnection(url, all);
    }

    /** The address without its parameters, which may hold a password. */
    @Override
    public String toString() {
        return url.replaceFirst("\\?.*", "");
    }
}
