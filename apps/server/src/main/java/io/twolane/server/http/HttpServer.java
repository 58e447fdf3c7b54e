package io.twolane.server.http;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.http.staticfiles.Location;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves a set of routes. */
public final class HttpServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);
    private static final int STOP_SECONDS = 3;

    private final GracefulHandler requests = new GracefulHandler();
    private final Javalin javalin;

    public HttpServer(Routes routes, Authenticator authenticator, Auditor auditor, Listeners listeners) {
        ExceptionMapper failures = new ExceptionMapper(routes);
        RequestDispatcher dispatcher = new RequestDispatcher(authenticator, auditor, failures);
        this.javalin = Javalin.create(config -> {
            configure(config);
            listeners.configure(config);
            config.jetty.modifyServer(server -> server.setHandler(requests));
            String policy = BrowserRules.contentSecurityPolicy(routes.imageOrigins());
            config.routes.before(context -> BrowserRules.addHeaders(context, policy));
            config.routes.exception(Exception.class, failures::answer);
            config.routes.exception(HttpResponseException.class, failures::answer);
            for (Route route : routes.all()) {
                Handler handler = context -> dispatcher.dispatch(route, context);
                config.routes.addHttpHandler(HandlerType.findOrCreate(route.method()), route.path(), handler);
                if (!route.changes()) {
                    // Javalin would otherwise answer HEAD with 200, to anyone and whatever the state of things.
                    config.routes.head(route.path(), handler);
                }
            }
            routes.assetFolders()
                    .forEach((path, folder) -> config.staticFiles.add(files -> {
                        files.hostedPath = path;
                        files.directory = folder;
                        files.location = Location.CLASSPATH;
                        files.headers = Map.of("Cache-Control", "no-cache");
                    }));
        });
    }

    /** Starts to listen, and gives the port of plain HTTP. */
    public int start() {
        return javalin.start().port();
    }

    /** Refuses new requests, and gives those under way a moment to finish. */
    @Override
    public void close() {
        try {
            requests.shutdown().get(STOP_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Stopping with {} requests unanswered", requests.getCurrentRequestCount());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        javalin.stop();
    }

    private static void configure(JavalinConfig config) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        config.jetty.modifyServer(server -> server.setErrorHandler(new JettyErrors()));
    }
}
