package io.twolane.feed.dashboard;

import io.twolane.feed.Column;
import io.twolane.feed.Measure;
import io.twolane.feed.View;
import io.twolane.feed.site.SiteSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a feed declares that a panel can show. */
public record PanelSources(
        List<Column> columns,
        List<View> views,
        List<String> reports,
        List<String> alerts,
        @Nullable SiteSource sites) {
    /** A measure has the unit of the column that it reads, unless it only counts. */
    Panel.Figure figure(Measure measure) {
        boolean counts = measure.kind() == Measure.Kind.COUNT;
        return new Panel.Figure(
                measure.name(), counts ? null : unit(measure.argument()), counts || measure.kind() == Measure.Kind.SUM);
    }

    private @Nullable String unit(@Nullable String column) {
        return columns.stream()
                .filter(declared -> declared.name().equals(column))
                .findFirst()
                .map(Column::unit)
                .orElse(null);
    }
}
