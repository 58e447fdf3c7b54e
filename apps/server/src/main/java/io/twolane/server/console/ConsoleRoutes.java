package io.twolane.server.console;

import io.twolane.scheduler.Scheduler;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.Routes;
import io.twolane.serving.query.ViewQueries;

/** Everything that the console adds to the API. Its browser code is in the resource folder {@code console}. */
public final class ConsoleRoutes {
    private ConsoleRoutes() {}

    public static void register(Routes routes, Scheduler scheduler, FeedResolver feeds, ViewQueries views) {
        routes.assets("/assets", "/console/assets");
        routes.assets("/lib", "/console/lib");
        new PageRoutes(scheduler.dags(), feeds).register(routes);
        new DagSummaries(scheduler).register(routes);
        new RunGrid(scheduler).register(routes);
        new RunTaskStates(scheduler).register(routes);
        new RunListing(scheduler.runs()).register(routes);
        new DashboardRoutes(feeds, views).register(routes);
    }
}
