package io.twolane.server.console;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.feed.Alert;
import io.twolane.feed.Column;
import io.twolane.feed.Expression;
import io.twolane.feed.Feed;
import io.twolane.feed.Lookup;
import io.twolane.feed.Measure;
import io.twolane.feed.UnusualRule;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The number that says what is wrong in an incident's latest match, as in "19 km/h against 90".
 *
 * @param against the looked-up or usual value that it was compared with
 */
record IncidentFigure(
        String name,
        double value,
        @Nullable String unit,
        @Nullable String againstName,
        @Nullable Double against) {
    private static final Pattern TEXT = Pattern.compile("'[^']*'|\"[^\"]*\"");
    private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N}_]*+(?!\\s*\\()");
    private static final Pattern JUNCTION = Pattern.compile("(?i)\\b(?:and|or)\\b");
    private static final Pattern OR = Pattern.compile("(?i)\\bor\\b");

    /** Empty for a silence, and where no single number tells why the condition held. */
    static Optional<IncidentFigure> of(Feed feed, Alert alert, JsonNode match) {
        UnusualRule unusual = alert.unusual();
        if (unusual != null) {
            Measure measure = unusual.measure();
            String unit = measure.kind() == Measure.Kind.COUNT ? null : unit(feed, measure.argument());
            return match.path("value").isNumber()
                    ? Optional.of(new IncidentFigure(
                            measure.name(),
                            match.path("value").asDouble(),
                            unit,
                            "the usual",
                            match.path("usual").asDouble()))
                    : Optional.empty();
        }
        Expression when = alert.when();
        return when == null
                ? Optional.empty()
                : ofCondition(feed, alert, TEXT.matcher(when.sql()).replaceAll(" "), match);
    }

    private static Optional<IncidentFigure> ofCondition(Feed feed, Alert alert, String condition, JsonNode match) {
        Lookup lookup = alert.lookup();
        List<String> lookedUp = lookup == null
                ? List.of()
                : lookup.columns().stream().map(Lookup.Value::name).toList();
        List<String> own = numbers(condition, match).stream()
                .filter(name -> !lookedUp.contains(name) && !alert.key().contains(name))
                .toList();
        // Of "temp > 40 OR hum > 90", either may be the harmless one.
        if (own.isEmpty() || (own.size() > 1 && OR.matcher(condition).find())) {
            return Optional.empty();
        }
        String name = own.get(0);
        List<String> compared = JUNCTION.splitAsStream(condition)
                .map(clause -> numbers(clause, match))
                .filter(names -> names.contains(name))
                .flatMap(List::stream)
                .filter(lookedUp::contains)
                .distinct()
                .toList();
        String against = compared.size() == 1 ? compared.get(0) : null;
        return Optional.of(new IncidentFigure(
                name,
                match.path(name).asDouble(),
                unit(feed, name),
                against,
                against == null ? null : match.path(against).asDouble()));
    }

    /** The names in the SQL that the match has a number for. */
    private static List<String> numbers(String sql, JsonNode match) {
        return NAME.matcher(sql)
                .results()
                .map(MatchResult::group)
                .filter(name -> match.path(name).isNumber())
                .distinct()
                .toList();
    }

    private static @Nullable String unit(Feed feed, @Nullable String column) {
        return column == null ? null : feed.column(column).map(Column::unit).orElse(null);
    }
}
