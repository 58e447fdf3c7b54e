package io.twolane.server;

import com.github.benmanes.caffeine.cache.Ticker;
import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import io.twolane.database.Database;
import io.twolane.database.DatabaseAddress;
import io.twolane.server.access.AccessControl;
import io.twolane.server.access.PasswordHasher;
import io.twolane.server.http.HttpServer;
import io.twolane.server.http.Listeners;
import io.twolane.server.http.Routes;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server process. Its one argument is the home folder, and it runs until it is sent SIGTERM. */
public final class ServerMain {
    private static final Logger LOG = LoggerFactory.getLogger(ServerMain.class);
    private static final int CONNECTIONS = 14;

    /** Without a limit, a database that vanished mid-statement would hold a request's thread for good. */
    private static final String STATEMENT_SECONDS = "120";

    private ServerMain() {}

    public static void main(String[] arguments) {
        if (arguments.length != 1) {
            LOG.error("Give one argument, the home folder");
            System.exit(2);
        }
        try {
            start(new Home(Path.of(arguments[0])), System.getenv());
        } catch (ConfigException e) {
            LOG.error("{}", e.getMessage());
            System.exit(1);
        } catch (RuntimeException e) {
            LOG.error("The server could not start: {}", e.getMessage(), e);
            System.exit(1);
        }
    }

    private static void start(Home home, Map<String, String> environment) {
        Settings settings = Settings.load(home, environment);
        TrustedAuthorities.install(settings);
        Listeners listeners = new Listeners(settings);
        Database database = new Database(address(settings), CONNECTIONS);
        ServerServices services = new ServerServices(database, home, environment);
        // First, so that the workers check the feed files while the rest of this server starts.
        services.submitFeeds();
        AccessControl access = new AccessControl(
                database, settings, new PasswordHasher(PasswordHasher.ITERATIONS), Ticker.systemTicker());
        access.applyAdminPassword();

        Routes routes = new Routes();
        access.register(routes);
        ApiRoutes.register(routes, services);
        HttpServer http = new HttpServer(routes, access.authenticator(), access.auditor(), listeners);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(http, services, database), "shutdown"));
        services.start();
        LOG.info("Listening on {} port {}", settings.get(Setting.HTTP_HOST), http.start());
        listeners
                .httpsPort()
                .ifPresent(
                        port -> LOG.info("Listening for HTTPS on {} port {}", settings.get(Setting.HTTPS_HOST), port));
    }

    private static DatabaseAddress address(Settings settings) {
        DatabaseAddress address = DatabaseAddress.of(settings);
        Map<String, String> properties = new HashMap<>(address.properties());
        properties.putIfAbsent("socketTimeout", STATEMENT_SECONDS);
        return new DatabaseAddress(address.url(), properties);
    }

    private static void stop(HttpServer http, ServerServices services, Database database) {
        try (database;
                services;
                http) {
            LOG.info("Stopping");
        }
    }
}
