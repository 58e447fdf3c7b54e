package io.twolane.server.airflow;

import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.Selection;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import io.twolane.server.http.Request;
import io.twolane.server.http.Route;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The query parameters of a list. One declaration both documents them and turns a request into a selection. */
final class ListFilters {
    private static final int USUAL_LIMIT = 50;
    private static final int MAX_ROWS = 10_000;
    private static final Pattern FILTER_NAME = Pattern.compile(".*_(pattern|contains|gte?|lte?)");

    private final List<ListFilter> filters = new ArrayList<>();
    private final Set<String> sameInEveryRow = new HashSet<>();

    ListFilters(ListFilter... filters) {
        this.filters.addAll(List.of(filters));
    }

    /** The four bounds of each field, such as {@code start_date_gte}. */
    ListFilters times(String... fields) {
        Stream.of(fields).forEach(field -> time(field, field));
        return this;
    }

    ListFilters time(String name, String field) {
        return bounds(name, field, Parameter.Type.TIME, (query, bound) -> query.time(bound, ZoneOffset.UTC));
    }

    ListFilters number(String field) {
        return bounds(field, field, Parameter.Type.NUMBER, Parameters::number);
    }

    /** Lets {@code order_by} name a field that cannot change the order. */
    ListFilters sameInEveryRow(String field) {
        sameInEveryRow.add(field);
        return this;
    }

    Route.Builder declare(Route.Builder route) {
        route.paged().query("order_by", Parameter.Type.LIST, "Fields to sort by; a minus before one sorts downwards.");
        parameters().forEach(filter -> route.query(filter.name(), filter.type(), filter.description()));
        return route;
    }

    List<Parameter> parameters() {
        return filters.stream().map(ListFilter::parameter).toList();
    }

    List<String> names() {
        List<String> names = new ArrayList<>(List.of("limit", "offset", "order_by"));
        filters.forEach(filter -> names.add(filter.parameter().name()));
        return names;
    }

    /** As in Airflow, an unknown parameter is passed over, but not one that is named as a filter is. */
    Selection select(Request request) {
        request.query().allowOnly(names(), FILTER_NAME.asMatchPredicate());
        return select(request.query(), request.limit(USUAL_LIMIT, Integer.MAX_VALUE), request.offset());
    }

    Selection select(Parameters given, int limit, int offset) {
        return new Selection(
                filters.stream()
                        .flatMap(filter -> filter.condition().apply(given).stream())
                        .toList(),
                given.all("order_by").stream()
                        .filter(field -> !sameInEveryRow.contains(field.replaceFirst("^-", "")))
                        .toList(),
                Math.min(limit, MAX_ROWS),
                offset);
    }

    private ListFilters bounds(
            String name, String field, Parameter.Type type, BiFunction<Parameters, String, Optional<?>> reader) {
        for (Bound bound : Bound.values()) {
            String full = name + "_" + bound.name().toLowerCase(Locale.ROOT);
            filters.add(ListFilter.of(
                    new Parameter(full, type, bound.description),
                    field,
                    bound.comparison,
                    query -> reader.apply(query, full)));
        }
        return this;
    }

    private enum Bound {
        GTE(FilterOperator.AT_LEAST, "From this value on."),
        GT(FilterOperator.ABOVE, "Beyond this value."),
        LTE(FilterOperator.AT_MOST, "Up to and including this value."),
        LT(FilterOperator.BELOW, "Short of this value.");

        private final FilterOperator comparison;
        private final String description;

        Bound(FilterOperator comparison, String description) {
            this.comparison = comparison;
            this.description = description;
        }
    }
}
