package io.twolane.server;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.database.Database;
import io.twolane.database.DatabaseAddress;
import io.twolane.database.Json;
import io.twolane.server.access.AccessControl;
import io.twolane.server.access.PasswordHasher;
import io.twolane.server.http.HttpServer;
import io.twolane.server.http.Listeners;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.testing.TestPostgres;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/**
 * The HTTP application on a database of its own, with real sign-in and the routes that a test adds. Every answer that
 * its clients get is checked against the OpenAPI document.
 */
public final class TestServer implements AutoCloseable {
    public static final String PASSWORD = "correct horse";

    private final AtomicLong nanos = new AtomicLong();
    private final Database database;
    private final HttpServer http;
    private final ApiContract contract;
    private final int port;

    public TestServer(BiConsumer<Routes, Database> register) {
        this(TestPostgres.newDatabase(), Map.of(Setting.ADMIN_PASSWORD, PASSWORD), register);
        for (Role role : new Role[] {Role.VIEWER, Role.OPERATOR}) {
            as(Role.ADMIN).post("/api/users", Json.write(Map.of("name", role, "role", role, "password", PASSWORD)));
        }
    }

    /** A server on a database that another may be using, or may have used. It adds no user. */
    public TestServer(DatabaseAddress address, Map<Setting, String> settings, BiConsumer<Routes, Database> register) {
        Map<String, String> environment = new HashMap<>(Map.of(Setting.HTTP_PORT.variable(), "0"));
        settings.forEach((setting, value) -> environment.put(setting.variable(), value));
        database = new Database(address, 8);
        AccessControl access =
                new AccessControl(database, Settings.of(environment), new PasswordHasher(1000), nanos::get);
        access.applyAdminPassword();
        Routes routes = new Routes();
        access.register(routes);
        register.accept(routes, database);
        contract = new ApiContract(routes.all());
        Listeners listeners = new Listeners(Settings.of(environment));
        http = new HttpServer(routes, access.authenticator(), access.auditor(), listeners);
        port = http.start();
    }

    public Database database() {
        return database;
    }

    /** A client signed in as the user who is named after the role. {@link Role#ANYONE} has no credentials. */
    public TestClient as(Role role) {
        TestClient client = new TestClient(port, Map.of(), contract::check);
        return role == Role.ANYONE ? client : client.basic(role.toString(), PASSWORD);
    }

    /** Moves the clock of the sign-in throttle and of remembered credentials, which otherwise stands still. */
    public void pass(Duration time) {
        nanos.addAndGet(time.toNanos());
    }

    @Override
    public void close() {
        http.close();
        database.close();
    }
}
