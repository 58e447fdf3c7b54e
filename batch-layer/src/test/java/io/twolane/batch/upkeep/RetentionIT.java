package io.twolane.batch.upkeep;

import static io.twolane.batch.BatchFeed.BATCH;
import static io.twolane.lake.TestLake.SERVING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.batch.BatchFeed;
import io.twolane.serving.SupersededException;
import io.twolane.serving.ledger.Ledger;
import io.twolane.serving.ledger.Rejects;
import io.twolane.serving.retention.ClosedDays;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RetentionIT {
    private static final String VIEW =
            "all: {by: [key], grains: {1h: forever, 7d: forever}, measures: {rows: count(), sum: sum(n)}}";
    private static final String HEADER = "at,key,n\n";
    private static final String RECENT = LocalDate.now(ZoneOffset.UTC).minusDays(2) + " 10:00";

    /** Three rows are old, one of them a repeat, and one is recent. */
    private static final String FILE =
            HEADER + "2020-01-01 10:00,x,1000\n2020-01-01 10:00,x,1\n2020-03-05 10:00,x,2\n" + RECENT + ",x,4\n";

    private static String feed(String views) {
        return """
                timezone: Europe/Berlin
                time: at
                identity: [key, at]
                columns: {at: timestamp, key: string, n: long}
                history: {}
                stream: {archive_every: 200ms}
                retention: {lake: 30d}
                views: {%s}
                """.formatted(views);
    }

    @Test
    void purgedDaysStayInTheViewsThroughAFullRunAndInTheLedger() throws Exception {
        try (BatchFeed feed = new BatchFeed(feed(VIEW))) {
            feed.upload("a.csv", FILE);
            feed.startStream();
            feed.send(message("2020-01-02 10:00", 8), message(RECENT, 16));
            feed.awaitLive();
            feed.awaitArchive();
            feed.loadFiles();
            feed.upkeep(Instant.now());
            assertThat(feed.lakeRows().count())
                    .as("nothing goes before the views hold it")
                    .isEqualTo(6);
            feed.buildViews();
            Ledger ledger = feed.ledger();
            List<Map<String, Object>> weeks = feed.view("all", "grain=7d");

            feed.upkeep(Instant.now());
            BATCH.viewBuilder().build(feed.adopted(), true, feed.log::add);

            assertThat(feed.lakeRows().count()).isEqualTo(2);
            assertThat(SERVING.closedDays().purged(feed.name).rows()).isEqualTo(4);
            assertThat(feed.total("sum")).isEqualTo(31);
            assertThat(feed.view("all", "grain=7d")).isEqualTo(weeks);
            assertThat(feed.ledger()).isEqualTo(ledger);
            assertThat(BATCH.verifier().verify(feed.adopted()).differing()).isZero();

            feed.send(message("2020-01-02 10:00", 32));
            feed.awaitLive();
            assertThat(feed.total("sum"))
                    .as("as soon as the live lane has read it")
                    .isEqualTo(31);
            feed.awaitArchive();
            assertThat(BATCH.verifier().verify(feed.adopted()).differing()).isZero();
            feed.buildViews();
            assertThat(feed.total("sum")).as("after a late message").isEqualTo(31);
            assertThat(SERVING.rejects().groups(feed.name, false))
                    .map(Rejects.Group::kind)
                    .containsExactly("at: closed day");
        }
    }

    @Test
    void aFileIsReplacedAndRetractedOnOpenDaysOnly() throws Exception {
        try (BatchFeed feed = purged()) {
            feed.upload("a.csv", FILE.replace(",4\n", ",40\n").replace(",2\n", ",20\n"));
            feed.upload("old.csv", HEADER + "2019-01-01 10:00,y,500\n");

            assertThat(feed.runBatch()).singleElement().asString().contains("old.csv", "closed day");
            assertThat(feed.total("sum")).isEqualTo(43);
            assertThat(feed.ledger().history()).isEqualTo(new Ledger.HistorySide(4, 4, 0, 0));
            assertThat(feed.file("a.csv").detail()).contains("3 earlier row(s) on closed days");

            SERVING.files().retract(feed.name, "a.csv");
            feed.runBatch();
            assertThat(feed.total("sum")).isEqualTo(3);
            assertThat(feed.ledger().history().accepted()).isEqualTo(3);
            assertThat(feed.lakeRows().count()).isZero();
        }
    }

    @Test
    void aViewKeepsItsClosedDaysWhenAnotherIsAddedAndCannotBeChanged() throws Exception {
        try (BatchFeed feed = purged()) {
            assertThatThrownBy(() -> feed.declare(feed(VIEW.replace("sum(n)", "max(n)"))))
                    .hasMessageContaining("'all' cannot be built again");
            assertThatThrownBy(() -> feed.declare(feed(VIEW.replace("all:", "every:"))))
                    .hasMessageContaining("'all' cannot be renamed");
            assertThatThrownBy(() -> feed.declare(feed(VIEW).replace("Europe/Berlin", "UTC")))
                    .hasMessageContaining("time zone");

            feed.declare(feed(VIEW + ", added: {measures: {total: sum(n)}}") + "derive: {twice: n * 2}");
            feed.runBatch();
            feed.upload("b.csv", HEADER + RECENT + ",y,8\n");
            feed.runBatch();

            assertThat(feed.total("sum")).isEqualTo(15);
            assertThat(feed.view("added", "grain=all").get(0).get("total")).hasToString("12");
            assertThat(feed.ledger().history()).isEqualTo(new Ledger.HistorySide(5, 5, 0, 0));
            assertThat(feed.ledger().duplicates()).isEqualTo(1);
            assertThat(BATCH.verifier().verify(feed.adopted()).differing()).isZero();
        }
    }

    @Test
    void daysAreNotClosedOverRowsThatCameMeanwhile() throws Exception {
        try (BatchFeed feed = new BatchFeed(feed(VIEW))) {
            feed.upload("a.csv", FILE);
            feed.runBatch();
            ClosedDays.Closing closing =
                    SERVING.closedDays().due(feed.adopted(), Instant.now()).orElseThrow();
            feed.upload("b.csv", HEADER + "2020-02-05 10:00,y,8\n");
            feed.loadFiles();

            assertThatThrownBy(
                            () -> SERVING.database().jdbi().useTransaction(handle -> ClosedDays.close(handle, closing)))
                    .isInstanceOf(SupersededException.class);
            feed.upkeep(Instant.now());
            feed.buildViews();

            assertThat(SERVING.closedDays().purged(feed.name))
                    .isEqualTo(new ClosedDays.Purged(Instant.parse("2020-02-02T23:00:00Z"), 2));
            assertThat(feed.total("sum")).isEqualTo(15);
        }
    }

    @Test
    void rejectsGoOnlyIfTheFeedSaysSoAndStayCounted() throws Exception {
        String yaml = "columns: {at: timestamp, key: string, n: long}\nhistory: {}\nlimits: {bad_rows: 50%}\n";
        try (BatchFeed feed = new BatchFeed(yaml)) {
            feed.upload("a.csv", FILE + "never,x,1\n");
            feed.runBatch();
            feed.upkeep(Instant.now().plus(Duration.ofDays(9_999)));
            feed.declare(yaml + "retention: {rejects: 7d}");
            feed.upkeep(Instant.now().plus(Duration.ofDays(6)));
            assertThat(SERVING.rejects().page(feed.name, null, 10, 0)).hasSize(1);

            feed.upkeep(Instant.now().plus(Duration.ofDays(8)));

            assertThat(SERVING.rejects().page(feed.name, null, 10, 0)).isEmpty();
            assertThat(feed.ledger().history()).isEqualTo(new Ledger.HistorySide(5, 4, 0, 1));
            assertThat(feed.lakeRows().count()).isEqualTo(4);
        }
    }

    private static BatchFeed purged() throws Exception {
        BatchFeed feed = new BatchFeed(feed(VIEW));
        feed.upload("a.csv", FILE);
        feed.runBatch();
        feed.upkeep(Instant.now());
        assertThat(feed.lakeRows().count()).isEqualTo(1);
        return feed;
    }

    private static String message(String at, long n) {
        return "{\"at\":\"" + at + "\",\"key\":\"m\",\"n\":" + n + "}";
    }
}
