package io.twolane.server;

import io.twolane.config.Setting;
import io.twolane.server.access.AuditEvents;
import io.twolane.server.airflow.AirflowRoutes;
import io.twolane.server.answer.AlertRoutes;
import io.twolane.server.answer.ReportRoutes;
import io.twolane.server.answer.SqlRoutes;
import io.twolane.server.console.ConsoleRoutes;
import io.twolane.server.console.OpenIncidentRoutes;
import io.twolane.server.draft.SampleFetcher;
import io.twolane.server.draft.SampleRoutes;
import io.twolane.server.feed.ExampleRoutes;
import io.twolane.server.feed.ExclusionRoutes;
import io.twolane.server.feed.FeedMonitor;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.feed.FeedRoutes;
import io.twolane.server.feed.FileRoutes;
import io.twolane.server.feed.LedgerRoutes;
import io.twolane.server.feed.RejectRoutes;
import io.twolane.server.feed.RemovalRoutes;
import io.twolane.server.feed.StreamRoutes;
import io.twolane.server.feed.VerificationRoutes;
import io.twolane.server.feed.ViewRoutes;
import io.twolane.server.http.OpenApi;
import io.twolane.server.http.Routes;
import io.twolane.server.monitor.HealthChecks;
import io.twolane.server.monitor.MetricsRoute;
import io.twolane.server.site.CompletenessRoutes;
import io.twolane.server.site.MapRoutes;
import io.twolane.server.site.QualityRoutes;
import io.twolane.server.site.SiteRoutes;
import io.twolane.server.source.SourceRoutes;
import io.twolane.server.source.SourceSaver;
import io.twolane.serving.ServingStores;
import io.twolane.serving.declaration.SavedFeeds;
import io.twolane.serving.file.Samples;
import io.twolane.serving.retention.FeedEraser;
import java.util.Objects;

/** Every group of routes, but for those of sign-in, wired to what it needs. */
public final class ApiRoutes {
    private ApiRoutes() {}

    public static void register(Routes routes, ServerServices services) {
        String version =
                Objects.requireNonNullElse(ApiRoutes.class.getPackage().getImplementationVersion(), "unreleased");
        long maxBytes = (long) services.settings().number(Setting.HTTP_MAX_UPLOAD_MB) << 20;
        ServingStores serving = services.serving();
        FeedResolver feeds =
                new FeedResolver(serving.declarations(), services.watcher(), services.scheduler(), services::loadDags);
        FeedMonitor monitor = new FeedMonitor(serving, services.topics(), services.probes());
        HealthChecks health = new HealthChecks(
                services.scheduler(),
                serving,
                services.topics(),
                services.settings(),
                services::isLoaded,
                services.probes());

        new ViewRoutes(feeds, serving.views()).register(routes);
        new SiteRoutes(feeds, services.siteWatcher(), serving.sites()).register(routes);
        new MapRoutes(feeds, services.siteWatcher(), serving.sites().geoJson(), services.settings()).register(routes);
        new QualityRoutes(feeds, serving.quality()).register(routes);
        new CompletenessRoutes(feeds, serving.quality()).register(routes);
        new FeedRoutes(feeds, services.watcher(), serving).register(routes);
        SourceSaver saver =
                new SourceSaver(feeds, serving, services.scheduler(), services.topics(), services::savingPolicy);
        new SourceRoutes(feeds, saver, serving.database().jdbi(), services::savingPolicy).register(routes);
        new FileRoutes(feeds, serving, services.home(), maxBytes).register(routes);
        new SampleRoutes(
                        new Samples(serving.database().jdbi()),
                        new SampleFetcher(services::savingPolicy, services.secrets()),
                        feeds,
                        maxBytes)
                .register(routes);
        new RemovalRoutes(
                        feeds,
                        services.watcher(),
                        new FeedEraser(serving.database().jdbi()),
                        new SavedFeeds(serving.database().jdbi()),
                        services.scheduler(),
                        services.home())
                .register(routes);
        new LedgerRoutes(feeds, serving, monitor).register(routes);
        new RejectRoutes(feeds, serving).register(routes);
        new ExclusionRoutes(feeds, serving.declarations(), serving.exclusions()).register(routes);
        new ExampleRoutes(feeds, serving, services.scheduler().dags(), services.home()).register(routes);
        new VerificationRoutes(feeds, serving.verifications()).register(routes);
        new StreamRoutes(feeds, serving, monitor, services.topics(), services.producer(), services.secrets(), maxBytes)
                .register(routes);
        new AirflowRoutes(
                        services.scheduler(),
                        services.secrets(),
                        new AuditEvents(serving.database()),
                        version,
                        services.probes())
                .register(routes);
        new AlertRoutes(feeds, serving.alerts()).register(routes);
        new OpenIncidentRoutes(serving).register(routes);
        new ReportRoutes(feeds, serving.reports()).register(routes);
        new SqlRoutes(serving, services.scheduler(), services.settings()).register(routes);
        health.register(routes);
        new MetricsRoute(health, monitor, services.scheduler()).register(routes);
        ConsoleRoutes.register(routes, services.scheduler(), feeds, serving.views());
        OpenApi.register(routes, version);
    }
}
