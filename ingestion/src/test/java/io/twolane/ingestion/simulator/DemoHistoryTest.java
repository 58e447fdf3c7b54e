package io.twolane.ingestion.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.twolane.feed.Feed;
import io.twolane.ingestion.file.FilePlan;
import io.twolane.ingestion.file.LocalFile;
import io.twolane.ingestion.file.MemoryFile;
import io.twolane.ingestion.row.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DemoHistoryTest {
    static List<Path> starterFeeds() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("../data/feeds"))) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("starterFeeds")
    void everyStarterFeedHasHistoryThatItAccepts(Path feedFile, @TempDir Path folder) throws Exception {
        Feed feed = Feed.read(feedFile);
        Path file = folder.resolve(DemoHistory.FILE_NAME);

        DemoHistory.write(feed, file, Instant.parse("2026-03-02T08:00:00Z"));

        List<Reading> readings = MemoryFile.rows(FilePlan.of(feed, LocalFile.of(file), Long.MAX_VALUE)).stream()
                .map(row -> row.reading())
                .toList();
        assertThat(readings.stream().filter(Reading.Rejected.class::isInstance).limit(3))
                .isEmpty();
        assertThat((double) readings.size()).isCloseTo(DemoHistory.rows(feed), withinPercentage(1));
    }
}
