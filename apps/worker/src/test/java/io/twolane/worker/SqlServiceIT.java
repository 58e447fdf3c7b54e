package io.twolane.worker;

import static io.twolane.lake.TestLake.LAKE;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.database.Json;
import io.twolane.lake.TestFeed;
import io.twolane.lake.TestLake;
import io.twolane.serving.sql.SqlDownload;
import io.twolane.serving.sql.SqlQueue;
import io.twolane.worker.sql.SqlService;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;

class SqlServiceIT {
    @Test
    void aQueryThatIsCancelledOrTooLargeEndsAndTheNextOneRuns() {
        SqlQueue queue = new SqlQueue(TestLake.SERVING.database().jdbi());
        try (SqlService service = new SqlService(LAKE.spark(), TestLake.TABLES, TestLake.SERVING.database())) {
            service.start();
            UUID endless = submit(queue, "SELECT max(hash(id)) FROM range(1000000000000000)");
            TestFeed.await().until(() -> LAKE.context().statusTracker().getActiveJobIds().length > 0);
            assertThat(queue.cancel(endless, "another", false)).isFalse();
            assertThat(queue.cancel(endless, "owner", false)).isTrue();
            TestFeed.await().until(() -> LAKE.context().statusTracker().getActiveJobIds().length == 0);

            UUID huge = submit(queue, "SELECT hash(repeat(string(id), 2140000000)) FROM range(1)");
            assertThat(outcome(queue, huge)).contains("more memory");
            assertThat(outcome(queue, submit(queue, "SELECT 1 AS one")))
                    .startsWith("{\"columns\":[\"one\"],\"types\":[\"int\"],\"rows\":[[1]],\"truncated\":false");
        }
    }

    @Test
    void aDownloadHasEveryRowInOrderOrFails() throws IOException {
        Jdbi jdbi = TestLake.SERVING.database().jdbi();
        SqlQueue queue = new SqlQueue(jdbi);
        String sql = "SELECT id, '=' || id AS text, array(id) AS list FROM range(0, 200000, 1, 3) ORDER BY id DESC";
        SqlQueue.Query fitting = new SqlQueue.Query(UUID.randomUUID(), sql, 10, 8 << 20, false);
        SqlQueue.Query tooLarge = new SqlQueue.Query(UUID.randomUUID(), sql, 10, 2 << 20, false);
        try (SqlService service = new SqlService(LAKE.spark(), TestLake.TABLES, TestLake.SERVING.database())) {
            service.start();
            queue.submit(fitting, "owner", Duration.ofMinutes(5));
            queue.submit(tooLarge, "owner", Duration.ofMinutes(5));

            SqlDownload download = Json.read(outcome(queue, fitting.id()), SqlDownload.class);
            ByteArrayOutputStream csv = new ByteArrayOutputStream();
            download.copy(jdbi, fitting.id(), csv);
            List<String> expected = IntStream.range(0, 200_000)
                    .mapToObj(row -> "%1$d,'=%1$d,[%1$d]".formatted(199_999 - row))
                    .toList();
            assertThat(csv.toString(StandardCharsets.UTF_8).lines().toList()).isEqualTo(expected);
            assertThat(download.bytes()).isEqualTo(csv.size());
            assertThat(outcome(queue, tooLarge.id())).contains("more than 2 MB", "sql.max_download_mb");
        }
    }

    private static UUID submit(SqlQueue queue, String sql) {
        UUID id = UUID.randomUUID();
        assertThat(queue.submit(new SqlQueue.Query(id, sql, 10), "owner", Duration.ofMinutes(5)))
                .isTrue();
        return id;
    }

    private static String outcome(SqlQueue queue, UUID id) {
        return TestFeed.await()
                .until(() -> queue.progress(id), progress -> progress.state().hasEnded())
                .outcome();
    }
}
