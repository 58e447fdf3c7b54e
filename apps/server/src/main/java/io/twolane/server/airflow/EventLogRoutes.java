package io.twolane.server.airflow;

import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.Selection;
import io.twolane.server.access.AuditEvents;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.ZoneOffset;

/** The audit log as Airflow's event log. It has users' names and addresses, so it is for admins here too. */
final class EventLogRoutes {
    private static final String ALL = "/api/v2/eventLogs";

    private final AuditEvents events;
    private final ListFilters filters = new ListFilters(
                    ListFilter.text("dag_id", "dag_id"),
                    ListFilter.text("run_id", "run_id"),
                    ListFilter.text("task_id", "task_id"),
                    ListFilter.integer("map_index", "map_index"),
                    ListFilter.lacking("try_number", Parameter.Type.INTEGER),
                    ListFilter.text("owner", "owner"),
                    ListFilter.text("event", "event"),
                    ListFilter.oneOf("included_events", "event"),
                    ListFilter.noneOf("excluded_events", "event"),
                    time("before", FilterOperator.BELOW),
                    time("after", FilterOperator.ABOVE),
                    ListFilter.pattern("dag_id_pattern", "dag_id"),
                    ListFilter.pattern("run_id_pattern", "run_id"),
                    ListFilter.pattern("task_id_pattern", "task_id"),
                    ListFilter.pattern("owner_pattern", "owner"),
                    ListFilter.pattern("event_pattern", "event"))
            .sameInEveryRow("logical_date");

    EventLogRoutes(AuditEvents events) {
        this.events = events;
    }

    void register(Routes routes) {
        filters.declare(routes.get(ALL, Role.ADMIN, "List the audit log, oldest first."))
                .json(
                        EventLogResponse.Collection.class,
                        request -> EventLogResponse.of(events.list(filters.select(request))));
        routes.get(ALL + "/{event_log_id}", Role.ADMIN, "Get an entry of the audit log.")
                .json(EventLogResponse.class, this::get);
    }

    private EventLogResponse get(Request request) {
        int id = TaskInstanceRoutes.number(request, "event_log_id");
        return events.list(Selection.ALL.where("id", id)).items().stream()
                .findFirst()
                .map(EventLogResponse::of)
                .orElseThrow(() -> ApiException.notFound("There is no event " + id));
    }

    private static ListFilter time(String name, FilterOperator comparison) {
        return ListFilter.of(
                new Parameter(name, Parameter.Type.TIME, "Only those " + name + " this time."),
                "when",
                comparison,
                query -> query.time(name, ZoneOffset.UTC));
    }
}
