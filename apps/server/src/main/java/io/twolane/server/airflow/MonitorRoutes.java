package io.twolane.server.airflow;

import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.Selection;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.server.probe.ProbeRunner;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Import errors, health and the version. */
final class MonitorRoutes {
    /** The Airflow whose API these routes speak. Its clients choose their calls by it. */
    private static final String AIRFLOW_VERSION = "3.2.0";

    private static final String ERRORS = "/api/v2/importErrors";
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    /** The database's answer: when a live server was last heard from, if there is one. */
    private record Pulse(@Nullable Instant heartbeat) {}

    record Version(String version, String gitVersion) {}

    private final Scheduler scheduler;
    private final String version;
    private final ProbeRunner<Pulse> probes;
    private final ListFilters filters =
            new ListFilters(ListFilter.pattern("filename_pattern", "filename")).sameInEveryRow("bundle_name");

    MonitorRoutes(Scheduler scheduler, String version, Executor executor) {
        this.scheduler = scheduler;
        this.version = version;
        this.probes = new ProbeRunner<>(executor, TIMEOUT);
    }

    void register(Routes routes) {
        filters.declare(routes.get(ERRORS, Role.VIEWER, "List the faults in DAG files, feed files and plug-ins."))
                .json(
                        ImportErrorResponse.Collection.class,
                        request -> ImportErrorResponse.of(scheduler.dags().importErrors(filters.select(request))));
        routes.get(ERRORS + "/{import_error_id}", Role.VIEWER, "Get an import error.")
                .json(ImportErrorResponse.class, this::importError);
        routes.get("/api/v2/monitor/health", Role.ANYONE, "Report on the database and the scheduler.")
                .json(HealthResponse.class, request -> health());
        routes.get("/api/v2/version", Role.ANYONE, "Get the version of Airflow's API, and Twolane's as git_version.")
                .json(Version.class, request -> new Version(AIRFLOW_VERSION, version));
    }

    private ImportErrorResponse importError(Request request) {
        int id = TaskInstanceRoutes.number(request, "import_error_id");
        return scheduler.dags().importErrors(Selection.ALL.where("id", id)).items().stream()
                .findFirst()
                .map(ImportErrorResponse::of)
                .orElseThrow(() -> ApiException.notFound("There is no import error " + id));
    }

    /** As in Airflow, it is a 200 whatever it says. */
    private HealthResponse health() {
        Optional<Pulse> pulse = probes.start(
                        "scheduler",
                        () -> new Pulse(scheduler.status().lastServerHeartbeat().orElse(null)))
                .await();
        return HealthResponse.of(pulse.isPresent(), pulse.map(Pulse::heartbeat).orElse(null));
    }
}
