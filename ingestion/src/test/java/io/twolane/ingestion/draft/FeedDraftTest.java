package io.twolane.ingestion.draft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.feed.Expression;
import io.twolane.feed.Feed;
import io.twolane.feed.Measure;
import io.twolane.ingestion.file.MemoryFile;
import io.twolane.ingestion.row.Reading;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedDraftTest {
    /** ¶ is a line end. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Date;Time;Temp (°C);OK¶31/01/2024;18.00.00;1,5;yes¶01/02/2024;19.00.00;NA;no | timestamp timestamp, temp_c double, ok boolean
            Export¶¶Day,zip,n¶1950-01-31,01234,1¶2090-01-31,75001,2                       | day timestamp, zip string, n long
            {"ts":1706732100,"user":{"fullName":"A"},"tags":[1],"x":1.0}                  | ts timestamp, user_full_name string, x double
            a: b,"#""x",null,2024,a b,timestamp¶x,y,z,1,w,soon                            | a_b string, x string, null string, column_2024 long, a_b_2 string, timestamp_as_written string
            time,from,n¶2024-01-31,a,1¶2024-01-31,b,2                                     | time timestamp, from string, n long
            name,city¶Ann,Lyon¶Bob,Nice                                                   | name string, city string
            """)
    void draftsAFeedThatReadsItsSample(String text, String columns) throws Exception {
        MemoryFile sample = MemoryFile.of(text.replace('¶', '\n'));
        Feed feed = draft(sample, Map.of());
        assertThat(feed.columns().stream()
                        .map(column -> column.name() + " " + column.type())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(columns);
        assertThat(sample.rows(feed, 1000)).isNotEmpty().allMatch(row -> row.reading() instanceof Reading.Typed);
    }

    @Test
    void findsANumberedKeyAndLeavesIdsOutOfTheView() throws Exception {
        StringBuilder text = new StringBuilder("When,Count,Site,ID\n");
        for (int i = 0; i < 90; i++) {
            text.append(Instant.ofEpochSecond(1_700_000_000L + i % 30 * 60))
                    .append(",")
                    .append(i % 41)
                    .append(",")
                    .append(i / 30)
                    .append(",")
                    .append(i)
                    .append("\n");
        }
        Feed feed = draft(MemoryFile.of(text.toString()), Map.of());
        assertThat(feed.identity()).containsExactly("site", "when");
        assertThat(feed.views().get(0).dimensions())
                .extracting(Expression::name)
                .containsExactly("site");
        assertThat(feed.views().get(0).measures())
                .extracting(Measure::name)
                .containsExactly("rows", "sum_count", "avg_count");
    }

    @Test
    void doesNotGuessTheOrderOfDates() throws Exception {
        MemoryFile sample = MemoryFile.of("day,n\n01/02/2024,1");
        assertThatThrownBy(() -> draft(sample, Map.of())).hasMessageContaining("date_order");
        assertThat(draft(sample, Map.of("date_order", "day_first")).source())
                .contains("history: {date_order: day_first}");
    }

    private static Feed draft(MemoryFile sample, Map<String, String> history) throws Exception {
        return FeedDraft.of(
                        new FeedDraft.Request("test", ZoneId.of("UTC"), history),
                        sample,
                        Instant.parse("2025-01-01T00:00:00Z"))
                .feed();
    }
}
