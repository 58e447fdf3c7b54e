package io.twolane.server.airflow;

import io.twolane.scheduler.control.Variables;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import io.twolane.server.http.Routes;

/** The variables that DAGs share. The audit log gets their keys, and never a value. */
final class VariableRoutes {
    private static final String ALL = "/api/v2/variables";
    private static final String ONE = ALL + "/{variable_key}";

    private final Variables variables;
    private final ListFilters filters = new ListFilters(ListFilter.pattern("variable_key_pattern", "key"));

    VariableRoutes(Variables variables) {
        this.variables = variables;
    }

    void register(Routes routes) {
        filters.declare(routes.get(ALL, Role.VIEWER, "List variables. Sensitive values are masked."))
                .json(
                        VariableResponse.Collection.class,
                        request -> VariableResponse.of(variables.list(filters.select(request))));
        withFields(routes.post(ALL, Role.OPERATOR, "Make a variable."))
                .audit("variable.create")
                .status(201)
                .json(VariableResponse.class, this::create);
        routes.patch(ALL, Role.OPERATOR, "Make, change and delete many variables.")
                .field(
                        "actions",
                        Parameter.Type.OBJECTS,
                        "Each has an action (create, update or delete) and its entities.")
                .audit("variable.bulk")
                .json(VariableBulk.Response.class, new VariableBulk(variables)::apply);
        routes.get(ONE, Role.VIEWER, "Get a variable. A sensitive value is masked.")
                .json(
                        VariableResponse.class,
                        request -> VariableResponse.of(variables.get(request.path("variable_key"))));
        withFields(AirflowBody.masked(routes.patch(ONE, Role.OPERATOR, "Change a variable.")))
                .audit("variable.change")
                .json(VariableResponse.class, this::change);
        routes.delete(ONE, Role.OPERATOR, "Delete a variable.")
                .audit("variable.delete")
                .empty(request -> variables.delete(request.path("variable_key")));
    }

    private static Route.Builder withFields(Route.Builder route) {
        return route.field("key", Parameter.Type.STRING, "Its name.")
                .field("value", Parameter.Type.STRING, "Text. Other JSON is kept as its text.")
                .field("description", Parameter.Type.STRING, "What it is for.");
    }

    private VariableResponse create(Request request) {
        VariableBody body = VariableBody.of(new AirflowBody(request, VariableBody.fields()));
        request.audit("key", body.requireKey());
        return VariableResponse.of(variables.create(body.requireKey(), body.requireValue(), body.description()));
    }

    private VariableResponse change(Request request) {
        String key = variables.get(request.path("variable_key")).key();
        VariableBody body = VariableBody.of(new AirflowBody(request, VariableBody.fields()));
        if (body.key() != null && !body.key().equals(key)) {
            throw new ApiException(400, "The body's key is not that of the path, and a variable cannot be renamed");
        }
        return VariableResponse.of(variables.update(key, body.value(), body.description()));
    }
}
