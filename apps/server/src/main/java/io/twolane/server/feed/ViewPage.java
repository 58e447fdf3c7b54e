package io.twolane.server.feed;

import io.twolane.serving.query.Coverage;
import io.twolane.serving.query.Freshness;
import io.twolane.serving.query.ViewAnswer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of a view, as the API gives it.
 *
 * @param next the address of the next page, if there is one
 */
record ViewPage(
        ViewJson rows,
        String grain,
        Coverage covers,
        List<Column> columns,
        Freshness freshness,
        @Nullable String next) {
    record Column(String name, String type) {}

    static ViewPage of(ViewAnswer answer, @Nullable String next) {
        List<Column> columns = answer.columns().stream()
                .map(column -> new Column(column.name(), column.type().toString()))
                .toList();
        return new ViewPage(new ViewJson(answer), answer.grain(), answer.covers(), columns, answer.freshness(), next);
    }
}
