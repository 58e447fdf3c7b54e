package io.twolane.serving.quality;

import io.twolane.feed.Feed;
import io.twolane.feed.PresenceView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Says how each key of a feed reported in a range of time, from one snapshot of both layers and the sites. */
public final class QualityQueries {
    private final Jdbi jdbi;

    public QualityQueries(Jdbi jdbi) {
        this.jdbi = jdbi;
    }

    /**
     * The keys that were expected in the range, in order. A null end is open. Empty where {@link Completeness#open} is.
     */
    public Optional<List<KeyQuality>> of(Feed feed, @Nullable Instant from, @Nullable Instant to, Instant now) {
        boolean hasValues = feed.views().stream()
                .filter(PresenceView::is)
                .anyMatch(view -> view.measures().get(0).argument() != null);
        return jdbi.inTransaction(handle -> {
            handle.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
            return ExpectedKeys.read(handle, feed, Map.of())
                    .map(keys -> review(
                            keys,
                            KeyStretch.second(from, KeyStretch.DAWN),
                            KeyStretch.second(to, KeyStretch.DUSK),
                            now.getEpochSecond(),
                            hasValues));
        });
    }

    /**
     * These keys' counts from each edge to the next, which add up to what {@link #of} gives for the whole range. A key
     * that is not known is left out.
     */
    public Optional<SortedMap<String, List<ReadingCount>>> bySpan(
            Feed feed, Set<String> wanted, List<Instant> edges, Instant now) {
        return jdbi.inTransaction(handle -> {
            handle.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
            return ExpectedKeys.read(handle, feed, Map.of())
                    .flatMap(all -> ExpectedKeys.read(handle, feed, all.filtersFor(wanted)))
                    .map(keys -> count(keys, wanted, edges, now));
        });
    }

    private static SortedMap<String, List<ReadingCount>> count(
            ExpectedKeys keys, Set<String> wanted, List<Instant> edges, Instant now) {
        Map<List<@Nullable Object>, KeyCalendar> calendars = new HashMap<>();
        keys.stretches().forEach((key, stretches) -> {
            if (wanted.contains(KeyValues.text(key))) {
                calendars.put(key, new KeyCalendar(stretches, edges, now));
            }
        });
        long last = calendars.values().stream().mapToLong(KeyCalendar::to).max().orElse(KeyStretch.DAWN);
        keys.presence().visit(edges.get(0).getEpochSecond(), last, (key, windows) -> {
            KeyCalendar calendar = calendars.get(key);
            if (calendar != null) {
                windows.forEach(calendar::add);
            }
        });
        SortedMap<String, List<ReadingCount>> counts = new TreeMap<>();
        calendars.forEach((key, calendar) -> counts.put(KeyValues.text(key), calendar.counts()));
        return counts;
    }

    private static List<KeyQuality> review(ExpectedKeys keys, long from, long to, long now, boolean hasValues) {
        Map<List<@Nullable Object>, KeyReview> reviews = new HashMap<>();
        keys.stretches().forEach((key, stretches) -> {
            // With no start anywhere, a site that never reported is expected for as long as the feed has had readings.
            boolean endless = from == KeyStretch.DAWN && stretches.get(0).expectedFrom() == KeyStretch.DAWN;
            reviews.put(key, new KeyReview(stretches, endless ? keys.firstReading() : from, to, now, hasValues));
        });
        long first = reviews.values().stream().mapToLong(KeyReview::from).min().orElse(KeyStretch.DUSK);
        long last = reviews.values().stream().mapToLong(KeyReview::to).max().orElse(KeyStretch.DAWN);
        keys.presence().visit(first, last, (key, windows) -> {
            KeyReview review = reviews.get(key);
            if (review != null) {
                windows.forEach(review::add);
            }
        });
        List<KeyQuality> rows = new ArrayList<>();
        reviews.forEach((key, review) -> review.result(KeyValues.text(key)).ifPresent(rows::add));
        rows.sort(Comparator.comparing(KeyQuality::key));
        return rows;
    }
}
