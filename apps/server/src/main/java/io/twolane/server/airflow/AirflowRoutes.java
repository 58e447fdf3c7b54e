package io.twolane.server.airflow;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.SchedulerException;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.server.access.AuditEvents;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Routes;
import java.util.concurrent.Executor;

/** Every route under {@code /api/v2}. */
public final class AirflowRoutes {
    private final Scheduler scheduler;
    private final SecretResolver secrets;
    private final AuditEvents events;
    private final String version;
    private final Executor probes;

    public AirflowRoutes(
            Scheduler scheduler, SecretResolver secrets, AuditEvents events, String version, Executor probes) {
        this.scheduler = scheduler;
        this.secrets = secrets;
        this.events = events;
        this.version = version;
        this.probes = probes;
    }

    public void register(Routes routes) {
        routes.onError(
                SchedulerException.class,
                refusal -> new ApiException(status(refusal), String.valueOf(refusal.getMessage())));
        new DagRoutes(scheduler.dags()).register(routes);
        new InventoryRoutes(scheduler).register(routes);
        new BatchListRoutes(scheduler).register(routes);
        new XcomRoutes(scheduler, secrets).register(routes);
        new EventLogRoutes(events).register(routes);
        new RunRoutes(scheduler).register(routes);
        new TaskInstanceRoutes(scheduler).register(routes);
        new LogRoutes(scheduler).register(routes);
        new TaskChangeRoutes(scheduler).register(routes);
        // A map index in the path would match any word, so these come after all the other routes of a task.
        new TaskInstanceRoutes(scheduler).register(routes, TaskAddress.IN_PATH);
        new TaskChangeRoutes(scheduler).register(routes, TaskAddress.IN_PATH);
        new BackfillRoutes(scheduler).register(routes);
        new PoolRoutes(scheduler.pools()).register(routes);
        new VariableRoutes(scheduler.variables()).register(routes);
        new MonitorRoutes(scheduler, version, probes).register(routes);
    }

    private static int status(SchedulerException refusal) {
        return switch (refusal.kind()) {
            case NOT_FOUND -> 404;
            case CONFLICT -> 409;
            case INVALID -> 400;
        };
    }
}
