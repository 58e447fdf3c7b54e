package io.twolane.ingestion.file;

import static io.twolane.ingestion.TestFeeds.feed;
import static io.twolane.ingestion.TestFeeds.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.twolane.feed.Feed;
import io.twolane.ingestion.TestFeeds;
import io.twolane.ingestion.row.Reading;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public data sets as people saved them. They are not in the repository. */
@EnabledIfSystemProperty(named = "twolane.shared", matches = ".+")
class RealSamplesTest {
    private final Path samples = Path.of(System.getProperty("twolane.shared"), "samples");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            traffic                 | 48120 |                              | vehicles      | 48120 | 1096719
            traffic                 | 48120 | 4                            | vehicles      | 4344  | 31501
            minnesota-i94           | 48204 |                              | volume        | 40575 | 133518143
            paris-champs-elysees    | 8412  |                              | debit_horaire | 8412  | 6576165
            seattle-fremont         | 48048 | Fremont Bridge West Sidewalk | bikes         | 24021 | 1331795
            seattle-fremont         | 48048 | Fremont Bridge East Sidewalk | bikes         | 24021 | 1251013
            montreal-bikes          | 2790  | Berri 1                      | bikes         | 310   | 925365
            montreal-bikes          | 2790  | Côte-Sainte-Catherine        | bikes         | 310   | 382339
            england-m25             | 2976  |                              | flow          | 2976  | 299242
            aarhus-158355           | 66751 | 158355                       | vehicle_count | 65903 | 295945
            air-quality             | 9357  |                              | t             | 9357  | 164695.6
            """)
    void givesThePublishedTotals(String sample, int rows, String sensor, String column, int once, double sum)
            throws Exception {
        Feed feed = feedOf(sample);
        List<List<Object>> read = read(feed, samples.resolve(sample + ".csv"));
        assertThat(read).hasSize(rows);
        Map<Object, List<Object>> collapsed = new LinkedHashMap<>();
        for (List<Object> row : read) {
            if (sensor == null || row.contains(sensor)) {
                List<Object> identity = feed.identity().stream()
                        .map(name -> row.get(index(feed, name)))
                        .toList();
                collapsed.put(identity.isEmpty() ? collapsed.size() : identity, row);
            }
        }
        assertThat(collapsed).hasSize(once);
        assertThat(collapsed.values().stream()
                        .map(row -> (Number) row.get(index(feed, column)))
                        .filter(Objects::nonNull)
                        .mapToDouble(Number::doubleValue)
                        .sum())
                .isCloseTo(sum, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({"traffic-day-first.csv", "traffic-tab-month-first.csv"})
    void resavedTrafficGivesTheSameRows(String file) throws Exception {
        assertThat(read(TestFeeds.traffic(), samples.resolve(file)))
                .isEqualTo(read(TestFeeds.traffic(), samples.resolve("traffic.csv")));
    }

    @Test
    void readsHeadersWithUnits() throws Exception {
        List<Double> temperatures = read(feedOf("montreal-weather"), samples.resolve("montreal-weather.csv")).stream()
                .map(row -> (Double) row.get(1))
                .toList();
        assertThat(temperatures)
                .hasSize(8784)
                .filteredOn(degrees -> degrees < -20)
                .hasSize(12);
        assertThat(temperatures.stream()
                        .mapToDouble(Double::doubleValue)
                        .average()
                        .orElseThrow())
                .isCloseTo(8.80, within(0.005));
    }

    @Test
    void passesCsvSpectrum() throws Exception {
        try (Stream<Path> listed = Files.list(samples.resolve("csv-spectrum/csvs"))) {
            List<Path> files = listed.toList();
            assertThat(files).isNotEmpty();
            for (Path file : files) {
                Path json = samples.resolve(
                        "csv-spectrum/json/" + file.getFileName().toString().replace(".csv", ".json"));
                List<LinkedHashMap<String, Object>> expected =
                        new ObjectMapper().readValue(json.toFile(), new TypeReference<>() {});
                Feed feed = feed(
                        "columns: {" + String.join(": string, ", expected.get(0).keySet()) + ": string}");
                assertThat(read(feed, file))
                        .as("%s", file)
                        .isEqualTo(expected.stream()
                                .map(row -> List.copyOf(row.values()))
                                .toList());
            }
        }
    }

    private static Feed feedOf(String sample) {
        return sample.equals("traffic")
                ? TestFeeds.traffic()
                : Feed.read(Path.of("src/test/resources/samples", sample + ".yaml"));
    }

    private static int index(Feed feed, String column) {
        return feed.columns().indexOf(feed.column(column).orElseThrow());
    }

    private static List<List<Object>> read(Feed feed, Path file) throws Exception {
        return MemoryFile.rows(FilePlan.of(feed, LocalFile.of(file), 300_000)).stream()
                .map(row -> values(feed, (Reading.Typed) row.reading()))
                .toList();
    }
}
