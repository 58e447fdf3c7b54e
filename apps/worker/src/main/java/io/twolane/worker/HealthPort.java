package io.twolane.worker;

import com.sun.net.httpserver.HttpServer;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;

/** Lets a supervisor see that a worker has started and is not frozen. It tells nothing else, so it asks for nothing. */
final class HealthPort {
    private HealthPort() {}

    /** If the settings give a port, answers every request there with 200 until the process ends. */
    static void open(Settings settings) {
        if (settings.find(Setting.WORKER_HEALTH_PORT).isEmpty()) {
            return;
        }
        try {
            HttpServer server = HttpServer.create(
                    new InetSocketAddress(settings.get(Setting.HTTP_HOST), settings.number(Setting.WORKER_HEALTH_PORT)),
                    0);
            server.createContext("/", exchange -> {
                try (exchange) {
                    exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, -1);
                }
            });
            server.start();
        } catch (IOException | IllegalArgumentException e) {
            throw settings.error(Setting.WORKER_HEALTH_PORT, "cannot be listened on: " + e.getMessage());
        }
    }
}
