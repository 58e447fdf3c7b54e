package io.twolane.scheduler.control;

import io.twolane.config.Suggestions;
import io.twolane.scheduler.store.ResultRow;
import io.twolane.scheduler.store.StorableText;
import io.twolane.scheduler.store.StoreSession;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jdbi.v3.core.statement.Query;

/**
 * A query that selections can filter, sort and page.
 *
 * @param fields the columns that a selection may name; no other text of a caller's reaches the SQL
 * @param derived more fields, each with its SQL, which is worked out only when a selection names it
 * @param tieBreak an order in which no two rows are equal, so that pages neither repeat nor skip
 */
public record PagedQuery(String sql, List<String> fields, Map<String, String> derived, String tieBreak) {
    public PagedQuery(String sql, List<String> fields, String tieBreak) {
        this(sql, fields, Map.of(), tieBreak);
    }

    <T> List<T> list(StoreSession session, Selection selection, ResultRow.Reader<T> reader) {
        return list(session::query, selection, reader);
    }

    private <T> List<T> list(Function<String, Query> queries, Selection selection, ResultRow.Reader<T> reader) {
        String select =
                "SELECT * " + from(selection) + " ORDER BY " + order(selection) + " LIMIT :limit OFFSET :offset";
        return bind(queries.apply(select), selection)
                .bind("limit", selection.limit())
                .bind("offset", selection.offset())
                .map(ResultRow.mapper(reader))
                .list();
    }

    <T> Optional<T> first(StoreSession session, Selection selection, ResultRow.Reader<T> reader) {
        return list(session, selection.page(1, 0), reader).stream().findFirst();
    }

    <T> Page<T> page(StoreSession session, Selection selection, ResultRow.Reader<T> reader) {
        return page(session::query, selection, reader);
    }

    /** For tables that are not the scheduler's. */
    public <T> Page<T> page(Function<String, Query> queries, Selection selection, ResultRow.Reader<T> reader) {
        List<T> items = list(queries, selection, reader);
        if (selection.offset() == 0 && items.size() < selection.limit()) {
            return new Page<>(items, items.size());
        }
        Query count = bind(queries.apply("SELECT count(*) " + from(selection)), selection);
        return new Page<>(items, count.mapTo(Long.class).one());
    }

    private String from(Selection selection) {
        List<String> tests = new ArrayList<>(List.of("true"));
        for (int i = 0; i < selection.conditions().size(); i++) {
            Selection.Condition condition = selection.conditions().get(i);
            tests.add(condition.comparison().sql(known(condition.field()), ":value" + i));
        }
        return "FROM (" + sql + ") AS listed WHERE " + String.join(" AND ", tests);
    }

    private String order(Selection selection) {
        List<String> keys = new ArrayList<>();
        for (String field : selection.order()) {
            keys.add(field.startsWith("-") ? known(field.substring(1)) + " DESC NULLS LAST" : known(field));
        }
        keys.add(tieBreak);
        return String.join(", ", keys);
    }

    private String known(String field) {
        if (!fields.contains(field) && !derived.containsKey(field)) {
            List<String> names = Stream.concat(
                            fields.stream(), derived.keySet().stream().sorted())
                    .toList();
            throw SchedulerException.invalid(
                    "Cannot sort or filter by '" + field + "'; " + Suggestions.hint(field, names));
        }
        return derived.getOrDefault(field, field);
    }

    private static Query bind(Query query, Selection selection) {
        for (int i = 0; i < selection.conditions().size(); i++) {
            Object value = selection.conditions().get(i).value();
            if (value instanceof Collection<?> values) {
                query.bindArray(
                        "value" + i,
                        String.class,
                        values.stream().map(PagedQuery::text).toList());
            } else {
                query.bind("value" + i, value instanceof String ? text(value) : value);
            }
        }
        return query;
    }

    private static String text(Object value) {
        return StorableText.storable(value.toString());
    }
}
