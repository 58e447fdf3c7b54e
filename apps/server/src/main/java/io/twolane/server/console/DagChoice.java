package io.twolane.server.console;

import static java.util.Comparator.comparing;
import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;
import static java.util.Comparator.reverseOrder;

import io.twolane.scheduler.control.DagStanding;
import io.twolane.scheduler.dag.Dag;
import io.twolane.server.http.Parameters;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which DAGs a list has, and in what order. */
record DagChoice(Show show, String search, @Nullable String tag, Order order) {
    enum Show {
        ALL,
        FAILING,
        RUNNING,
        PAUSED;

        boolean includes(DagStanding standing) {
            return switch (this) {
                case ALL -> true;
                case FAILING -> standing.failing();
                case RUNNING -> standing.running();
                case PAUSED -> standing.paused();
            };
        }
    }

    enum Order {
        ID,
        LAST_RUN,
        NEXT_RUN;

        Comparator<DagStanding> comparator() {
            Comparator<DagStanding> byId = comparing(each -> each.dag().id());
            return switch (this) {
                case ID -> byId;
                case LAST_RUN ->
                    comparing(DagStanding::lastRunAfter, nullsLast(reverseOrder()))
                            .thenComparing(byId);
                case NEXT_RUN ->
                    comparing(DagStanding::paused)
                            .thenComparing(DagStanding::nextRunAfter, nullsLast(naturalOrder()))
                            .thenComparing(byId);
            };
        }
    }

    static DagChoice of(Parameters query) {
        return new DagChoice(
                query.choice("show", Show.class).orElse(Show.ALL),
                query.text("search").orElse("").strip().toLowerCase(Locale.ROOT),
                query.text("tag").orElse(null),
                query.choice("order", Order.class).orElse(Order.ID));
    }

    List<DagStanding> among(List<DagStanding> all) {
        return all.stream()
                .filter(each -> show.includes(each) && matches(each.dag()))
                .sorted(order.comparator())
                .toList();
    }

    private boolean matches(Dag dag) {
        return (tag == null || dag.tags().contains(tag))
                && Stream.of(
                                List.of(dag.id(), Objects.requireNonNullElse(dag.description(), "")),
                                dag.tags(),
                                dag.about().owners())
                        .flatMap(List::stream)
                        .anyMatch(text -> text.toLowerCase(Locale.ROOT).contains(search));
    }
}
