package io.twolane.server.airflow;

import io.twolane.scheduler.control.PoolView;
import io.twolane.scheduler.control.Pools;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;

/** Pools. */
final class PoolRoutes {
    private static final String ALL = "/api/v2/pools";
    private static final String ONE = ALL + "/{pool_name}";
    private static final String SLOTS = "How many of its tasks may run at once; -1 for no limit.";

    private final Pools pools;
    private final ListFilters filters = new ListFilters(ListFilter.pattern("pool_name_pattern", "name"));

    PoolRoutes(Pools pools) {
        this.pools = pools;
    }

    void register(Routes routes) {
        filters.declare(routes.get(ALL, Role.VIEWER, "List pools."))
                .json(PoolResponse.Collection.class, request -> PoolResponse.of(pools.list(filters.select(request))));
        routes.post(ALL, Role.OPERATOR, "Make a pool.")
                .field("name", Parameter.Type.STRING, "Its name.")
                .field("slots", Parameter.Type.INTEGER, SLOTS)
                .field("description", Parameter.Type.STRING, "What it is for.")
                .audit("pool.create")
                .status(201)
                .json(PoolResponse.class, this::create);
        routes.get(ONE, Role.VIEWER, "Get a pool.")
                .json(PoolResponse.class, request -> PoolResponse.of(pools.get(request.path("pool_name"))));
        AirflowBody.masked(routes.patch(ONE, Role.OPERATOR, "Change a pool."))
                .field("slots", Parameter.Type.INTEGER, SLOTS)
                .field("description", Parameter.Type.STRING, "What it is for.")
                .audit("pool.change")
                .json(PoolResponse.class, this::change);
        routes.delete(ONE, Role.OPERATOR, "Delete a pool.")
                .audit("pool.delete")
                .empty(request -> pools.delete(request.path("pool_name")));
    }

    private PoolResponse create(Request request) {
        AirflowBody body = body(request, "name");
        String name = body.text("name").orElseThrow(() -> AirflowBody.missing("name"));
        int slots = body.integer("slots").orElseThrow(() -> AirflowBody.missing("slots"));
        request.audit("name", name);
        return PoolResponse.of(
                pools.create(name, slots, body.text("description").orElse(null)));
    }

    private PoolResponse change(Request request) {
        PoolView pool = pools.get(request.path("pool_name"));
        AirflowBody body = body(request, "pool");
        body.refuseUnless("pool", name -> name.asText().equals(pool.name()));
        return PoolResponse.of(pools.update(
                pool.name(),
                body.integer("slots").orElse(pool.slots()),
                body.text("description").orElse(pool.description())));
    }

    /** No task is ever deferred, so {@code include_deferred} makes no difference. */
    private static AirflowBody body(Request request, String nameField) {
        AirflowBody body = new AirflowBody(request, nameField, "slots", "description", "include_deferred", "team_name");
        body.refuseUnless("team_name", team -> false);
        return body;
    }
}
