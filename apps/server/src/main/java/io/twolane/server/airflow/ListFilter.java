package io.twolane.server.airflow;

import io.twolane.scheduler.control.FilterOperator;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.state.LowerCaseEnum;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One query parameter of a list.
 *
 * @param condition what a request's value asks of a row, if it asks anything
 */
record ListFilter(Parameter parameter, Function<Parameters, Optional<Selection.Condition>> condition) {
    private static final Selection.Condition NO_ROW =
            new Selection.Condition("dag_id", FilterOperator.ONE_OF, List.of());

    static ListFilter of(
            Parameter parameter, String field, FilterOperator comparison, Function<Parameters, Optional<?>> value) {
        return new ListFilter(
                parameter, query -> value.apply(query).map(given -> new Selection.Condition(field, comparison, given)));
    }

    static ListFilter text(String name, String field) {
        return of(
                new Parameter(name, Parameter.Type.STRING, "Only this one."),
                field,
                FilterOperator.EQUAL,
                query -> query.text(name));
    }

    static ListFilter flag(String name, String field) {
        return of(
                new Parameter(name, Parameter.Type.BOOLEAN, "Only those that are, or are not."),
                field,
                FilterOperator.EQUAL,
                query -> query.flag(name));
    }

    static ListFilter pattern(String name, String field) {
        return of(
                new Parameter(
                        name,
                        Parameter.Type.STRING,
                        "Text to find; % and _ are wildcards, and | stands between choices."),
                field,
                FilterOperator.MATCHES,
                query -> choices(query, name));
    }

    static ListFilter oneOf(String name, String field) {
        return of(
                new Parameter(name, Parameter.Type.LIST, "Only these."),
                field,
                FilterOperator.ONE_OF,
                query -> given(query.all(name)));
    }

    static ListFilter oneOf(String name, String field, LowerCaseEnum[] constants, String... others) {
        List<String> known = Stream.concat(Stream.of(constants).map(LowerCaseEnum::word), Stream.of(others))
                .toList();
        String words = String.join(", ", known);
        return of(
                new Parameter(name, Parameter.Type.LIST, "Any of: " + words + "."),
                field,
                FilterOperator.ONE_OF,
                query -> {
                    if (!known.containsAll(query.all(name))) {
                        throw ApiException.invalid("'" + name + "' must be one of " + words, "query", name);
                    }
                    return given(query.all(name));
                });
    }

    static ListFilter integer(String name, String field) {
        return of(
                new Parameter(name, Parameter.Type.INTEGER, "Only this number."),
                field,
                FilterOperator.EQUAL,
                query -> query.integer(name, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    static ListFilter noneOf(String name, String field) {
        return of(
                new Parameter(name, Parameter.Type.LIST, "All but these."),
                field,
                FilterOperator.NONE_OF,
                query -> given(query.all(name)));
    }

    static ListFilter bundleName() {
        String only = DagVersionResponse.BUNDLE;
        return alike(
                new Parameter("bundle_name", Parameter.Type.STRING, "Every DAG's is " + only + "."),
                query -> !query.text("bundle_name").orElse(only).equals(only));
    }

    /** The field is a list. */
    static ListFilter hasAny(String name, String field) {
        return of(
                new Parameter(name, Parameter.Type.LIST, "Only those that have one of these."),
                field,
                FilterOperator.HAS_ANY,
                query -> given(query.all(name)));
    }

    static ListFilter integers(String name, String field) {
        return of(
                new Parameter(name, Parameter.Type.LIST, "Only these numbers."),
                field,
                FilterOperator.ONE_OF,
                query -> given(query.integers(name)));
    }

    /** A filter on what Twolane does not have, such as queues. Any value matches no row. */
    static ListFilter lacking(String name, Parameter.Type type) {
        return alike(
                new Parameter(name, type, "Matches nothing, since Twolane has none."),
                query -> type == Parameter.Type.LIST
                        ? !query.all(name).isEmpty()
                        : choices(query, name).isPresent());
    }

    /** A filter on what is the same in every row, so that a value excludes all of them or none. */
    static ListFilter alike(Parameter parameter, Predicate<Parameters> excludes) {
        return new ListFilter(parameter, query -> excludes.test(query) ? Optional.of(NO_ROW) : Optional.empty());
    }

    /** Airflow's clients send {@code ~} to match everything. */
    private static Optional<List<String>> choices(Parameters query, String name) {
        return query.text(name)
                .filter(text -> !text.equals("~"))
                .map(text -> text.contains("|")
                        ? Stream.of(text.split("\\|"))
                                .map(String::strip)
                                .filter(choice -> !choice.isEmpty())
                                .toList()
                        : List.of(text));
    }

    private static Optional<?> given(List<?> values) {
        return values.isEmpty() ? Optional.empty() : Optional.of(values);
    }
}
