package io.twolane.server;

import io.twolane.config.Setting;
import io.twolane.server.airflow.AirflowRoutes;
import io.twolane.server.answer.AlertRoutes;
import io.twolane.server.answer.ReportRoutes;
import io.twolane.server.answer.SqlRoutes;
import io.twolane.server.console.Console;
import io.twolane.server.feed.FeedMonitor;
import io.twolane.server.feed.FeedRoutes;
import io.twolane.server.feed.Feeds;
import io.twolane.server.feed.FileRoutes;
import io.twolane.server.feed.LedgerRoutes;
import io.twolane.server.feed.StreamRoutes;
import io.twolane.server.feed.VerificationRoutes;
import io.twolane.server.feed.ViewRoutes;
import io.twolane.server.http.OpenApi;
import io.twolane.server.http.Routes;
import io.twolane.server.monitor.Health;
import io.twolane.server.monitor.Metrics;
import io.twolane.serving.Serving;
import java.util.Objects;

/** Every group of routes, but for those of sign-in, wired to what it needs. */
public final class Api {
    private Api() {}

    public static void register(Routes routes, Services services) {
        String version = Objects.requireNonNullElse(Api.class.getPackage().getImplementationVersion(), "unreleased");
        long mostBytes = (long) services.settings().number(Setting.HTTP_MAX_UPLOAD_MB) << 20;
        Serving serving = services.serving();
        Feeds feeds = new Feeds(serving.declarations(), services.watcher(), services.scheduler(), services::loadDags);
        FeedMonitor monitor = new FeedMonitor(serving, services.topics(), services.probes());
        Health health = new Health(
                services.scheduler(),
                serving,
                services.topics(),
                services.settings(),
                services::isLoaded,
                services.probes());

        new ViewRoutes(feeds, serving.views()).register(routes);
        new FeedRoutes(feeds, services.watcher(), serving).register(routes);
        new FileRoutes(feeds, serving, services.home(), mostBytes).register(routes);
        new LedgerRoutes(feeds, serving, monitor).register(routes);
        new VerificationRoutes(feeds, serving.verifications()).register(routes);
        new StreamRoutes(feeds, serving, monitor, services.topics(), services.producer(), mostBytes).register(routes);
        new AirflowRoutes(services.scheduler(), version, services.probes()).register(routes);
        new AlertRoutes(feeds, serving.alerts()).register(routes);
        new ReportRoutes(feeds, serving.reports()).register(routes);
        new SqlRoutes(serving, services.scheduler(), services.settings()).register(routes);
        health.register(routes);
        new Metrics(health, monitor, services.scheduler()).register(routes);
        Console.register(routes, services.scheduler(), feeds, serving.views());
        OpenApi.register(routes, version);
    }
}
