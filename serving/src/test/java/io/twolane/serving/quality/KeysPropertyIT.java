package io.twolane.serving.quality;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.config.Durations;
import io.twolane.database.Database;
import io.twolane.feed.site.Site;
import io.twolane.serving.ServingStores;
import io.twolane.testing.TestPostgres;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sites and completeness, from both layers, against a plain count of the readings. Each town sees the clocks change. */
class KeysPropertyIT {
    private static final ServingStores SERVING = ServingStores.open(new Database(TestPostgres.newDatabase(), 4));

    private Town town;
    private StoredTown stored;

    @AfterAll
    static void close() {
        SERVING.database().close();
    }

    @ParameterizedTest
    @CsvSource({
        "1, Europe/Berlin, 15m",
        "2, America/St_Johns, 1h",
        "3, Asia/Kathmandu, 6m",
        "4, Australia/Sydney, 2h",
        "5, America/Havana, 1d"
    })
    void answersEqualAPlainCount(int seed, ZoneId zone, String every) {
        Random random = new Random(seed);
        town = new Town(random, zone, Durations.parse(every));
        stored = new StoredTown(SERVING, "town" + seed, town, random);

        for (int round = 0; round < 5; round++) {
            Instant from = town.day(random.nextInt(30) - 3).plusSeconds(random.nextInt(2) * random.nextInt(86_400));
            assertQuality(from, from.plusSeconds(random.nextInt(35 * 86_400)));
        }
        assertCountsBySpan(random);
        for (String grain : List.of("1d", "1mo", "all")) {
            assertVehicles(grain, "district", "", site -> true);
            assertVehicles(grain, "lanes", "&site.district=North", site -> "North".equals(cell(site, "district")));
            assertVehicles(
                    grain,
                    "district",
                    "&site.district=&site.district=South",
                    site -> !"North".equals(cell(site, "district")));
        }
        for (String grain : List.of("1d", "1mo")) {
            assertCompleteness(grain, "key");
            assertCompleteness(grain, "site.district");
        }
        assertPresenceForOutsideTools();

        town.sites.removeIf(site -> random.nextBoolean());
        stored.setSites(town.sites);
        assertVehicles("all", "district", "", site -> true);
    }

    private void assertQuality(Instant from, Instant to) {
        List<List<Object>> expected = new ArrayList<>();
        for (String key : Town.KEYS) {
            long due = 0;
            long received = 0;
            long gap = 0;
            long longest = 0;
            for (Town.Slot slot : town.slots(key, from, to)) {
                boolean counts = town.isExpected(key, slot);
                due += counts ? 1 : 0;
                received += counts && slot.heard() ? 1 : 0;
                gap = counts && !slot.heard()
                        ? gap + slot.to().getEpochSecond() - slot.from().getEpochSecond()
                        : 0;
                longest = Math.max(longest, gap);
            }
            if (due > 0) {
                expected.add(List.of(key, due, received, longest));
            }
        }
        assertThat(SERVING.quality().of(stored.feed, from, to, Instant.now()).orElseThrow())
                .as("from %s to %s", from, to)
                .map(row -> List.<Object>of(row.key(), row.expected(), row.received(), row.longestGapSeconds()))
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    private void assertCountsBySpan(Random random) {
        List<Instant> edges = random.longs(40, -3 * 86_400, 33 * 86_400)
                .sorted()
                .mapToObj(town.day(0)::plusSeconds)
                .toList();
        Set<String> wanted = Set.copyOf(Town.KEYS.subList(1, Town.KEYS.size()));
        Map<String, List<ReadingCount>> counts = SERVING.quality()
                .bySpan(stored.feed, wanted, edges, Instant.now())
                .orElseThrow();

        assertThat(counts.keySet()).isNotEmpty().isSubsetOf(wanted);
        for (String key : wanted) {
            List<ReadingCount> expected = new ArrayList<>();
            for (int i = 1; i < edges.size(); i++) {
                List<Town.Slot> due = town.slots(key, edges.get(i - 1), edges.get(i)).stream()
                        .filter(slot -> town.isExpected(key, slot))
                        .toList();
                expected.add(new ReadingCount(
                        due.size(), due.stream().filter(Town.Slot::heard).count()));
            }
            assertThat(counts.getOrDefault(key, Collections.nCopies(expected.size(), ReadingCount.NONE)))
                    .as(key)
                    .isEqualTo(expected);
        }
    }

    private void assertVehicles(String grain, String column, String filter, Predicate<Site> passes) {
        Map<List<Object>, Long> expected = new HashMap<>();
        for (Town.Reading reading : town.readings) {
            Site site = town.siteAt(reading.key(), reading.time());
            if (passes.test(site)) {
                Instant window = grain.equals("all") ? null : window(grain, reading.time(), 0);
                expected.merge(Arrays.asList(window, cell(site, column)), reading.vehicles(), Long::sum);
            }
        }
        String query = "grain=" + grain + "&by=site." + column + filter;
        assertThat(stored.rows(query).stream()
                        .collect(Collectors.toMap(row -> row.subList(0, 2), row -> ((Number) row.get(2)).longValue())))
                .as(query)
                .isEqualTo(expected);
    }

    private void assertCompleteness(String grain, String by) {
        String query = "grain=" + grain + "&by=" + by + "&with.completeness=true";
        assertThat(stored.rows(query)).as(query).isNotEmpty().allSatisfy(row -> {
            Instant start = (Instant) row.get(0);
            List<Town.Slot> counted = new ArrayList<>();
            for (String key : Town.KEYS) {
                for (List<Town.Slot> stay : stays(town.slots(key, start, window(grain, start, 1)))) {
                    Object group = by.equals("key") ? key : cell(stay.get(0).site(), "district");
                    if (Collections.singleton(group).contains(row.get(1))
                            && stay.stream().anyMatch(slot -> slot.heard() || town.isExpected(key, slot))) {
                        counted.addAll(stay);
                    }
                }
            }
            assertThat(row.get(3))
                    .isEqualTo(
                            (double) counted.stream().filter(Town.Slot::heard).count() / counted.size());
        });
    }

    private void assertPresenceForOutsideTools() {
        long slot = town.every.toMinutes() % 5 == 0 ? 300 : 60;
        List<String> shown = SERVING.database()
                .jdbi()
                .withHandle(handle -> handle.select("SELECT key || ' ' || date_part('epoch', time) FROM feed_"
                                + stored.feed.name() + ".presence")
                        .mapTo(String.class)
                        .list());
        assertThat(shown.stream().sorted().toList())
                .isEqualTo(town.readings.stream()
                        .map(reading -> reading.key() + " " + reading.time().getEpochSecond() / slot * slot)
                        .distinct()
                        .sorted()
                        .toList());
    }

    /** The runs of slots that a key spent at one site, or at none. */
    private static List<List<Town.Slot>> stays(List<Town.Slot> slots) {
        List<List<Town.Slot>> stays = new ArrayList<>();
        for (int i = 0; i < slots.size(); i++) {
            if (i == 0 || slots.get(i).site() != slots.get(i - 1).site()) {
                stays.add(new ArrayList<>());
            }
            stays.get(stays.size() - 1).add(slots.get(i));
        }
        return stays;
    }

    private Instant window(String grain, Instant time, int later) {
        LocalDate day = LocalDate.ofInstant(time, town.zone);
        return (grain.equals("1d") ? day.plusDays(later) : day.withDayOfMonth(1).plusMonths(later))
                .atStartOfDay(town.zone)
                .toInstant();
    }

    private static Object cell(Site site, String column) {
        return site == null ? null : site.values().get(column);
    }
}
