package io.twolane.serving.quality;

import io.twolane.feed.ColumnType;
import io.twolane.feed.Feed;
import io.twolane.feed.PresenceView;
import io.twolane.feed.site.Site;
import io.twolane.feed.site.SiteSource;
import io.twolane.serving.site.SiteStore;
import io.twolane.serving.view.ViewTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a feed that have reported or have a site, and when each should report.
 *
 * @param columns the names of a key's values
 * @param firstReading of any of them; {@link KeyStretch#DUSK} if there is none
 */
record ExpectedKeys(
        List<String> columns,
        Map<List<@Nullable Object>, List<KeyStretch>> stretches,
        long firstReading,
        PresenceCache presence) {
    private static final String SERVED = "SELECT served_version FROM serving.feed WHERE name = ?";

    /** Empty if the feed has no {@code every}, or if a batch run has yet to build the view that it calls for. */
    static Optional<ExpectedKeys> read(Handle handle, Feed feed, Map<String, List<@Nullable Object>> filters) {
        Duration every = feed.every();
        if (every == null) {
            return Optional.empty();
        }
        long served = handle.select(SERVED, feed.name()).mapTo(Long.class).one();
        return ViewTable.ofVersion(handle, served).stream()
                .filter(table -> PresenceView.is(table.view())
                        && PresenceView.slotSeconds(table.view()) == PresenceView.slotSeconds(every)
                        && table.view().dimensions().stream()
                                .map(dimension -> dimension.name())
                                .toList()
                                .equals(feed.key()))
                .findFirst()
                .map(table -> read(handle, feed, every, table, filters));
    }

    private static ExpectedKeys read(
            Handle handle, Feed feed, Duration every, ViewTable table, Map<String, List<@Nullable Object>> filters) {
        PresenceReader reader = new PresenceReader(handle, table, filters);
        Map<List<@Nullable Object>, Long> firsts = reader.firstReadings();
        Map<Duration, Periods> known = new HashMap<>();
        Function<@Nullable Duration, Periods> periods = own -> known.computeIfAbsent(
                Objects.requireNonNullElse(own, every), length -> new Periods(length, feed.timezone()));

        SiteSource source = feed.sites();
        int siteColumn = source == null ? -1 : feed.key().indexOf(source.key());
        Map<String, List<Site>> sites = source == null
                ? Map.of()
                : SiteStore.table(handle, feed).rows().stream().collect(Collectors.groupingBy(Site::key));
        Map<List<@Nullable Object>, List<KeyStretch>> stretches = new HashMap<>();
        firsts.forEach((key, first) -> {
            Object name = siteColumn < 0 ? null : key.get(siteColumn);
            List<Site> own = name == null ? List.of() : sites.getOrDefault(name.toString(), List.of());
            stretches.put(key, KeyStretch.of(own, first, periods));
        });
        // A site says nothing of a longer key's other columns, such as its lanes.
        if (feed.key().size() == 1) {
            List<@Nullable Object> wanted = filters.get(feed.key().get(0));
            sites.forEach((name, own) -> {
                Object value = typed(name, table.dimensionTypes().get(0));
                if (wanted == null || wanted.contains(value)) {
                    stretches.computeIfAbsent(
                            Collections.singletonList(value), key -> KeyStretch.of(own, null, periods));
                }
            });
        }
        long first = firsts.values().stream().min(Long::compare).orElse(KeyStretch.DUSK);
        return new ExpectedKeys(feed.key(), stretches, first, new PresenceCache(reader, firsts.size(), first));
    }

    /** Filters that let these keys pass and few others, so that the database reads less. */
    Map<String, List<@Nullable Object>> filtersFor(Set<String> texts) {
        Map<String, List<@Nullable Object>> filters = new HashMap<>();
        for (List<@Nullable Object> key : stretches.keySet()) {
            if (texts.contains(KeyValues.text(key))) {
                for (int i = 0; i < columns.size(); i++) {
                    filters.computeIfAbsent(columns.get(i), column -> new ArrayList<>())
                            .add(key.get(i));
                }
            }
        }
        // SQL's IN finds no null, and other types would need a cast.
        filters.values()
                .removeIf(values -> !values.stream().allMatch(String.class::isInstance)
                        && !values.stream().allMatch(Long.class::isInstance));
        return filters;
    }

    private static Object typed(String name, ColumnType type) {
        return type == ColumnType.LONG && name.matches("-?\\d{1,18}") ? Long.valueOf(name) : name;
    }
}
