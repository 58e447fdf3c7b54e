package io.twolane.worker;

import static io.twolane.lake.TestLake.LAKE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.database.Database;
import io.twolane.feeddags.FeedTask;
import io.twolane.lake.TestLake;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.SchedulerServer;
import io.twolane.scheduler.SchedulerWorker;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.testing.TestPostgres;
import io.twolane.testing.TestS3;
import io.twolane.worker.source.ObjectWait;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;

class WaitForObjectIT {
    private static final DagSources DAGS = DagSources.of(
            List.of(
                    new DagSource("bad.yaml", "tasks: {a: {type: wait_for_object, path: 's3://${param_bucket}/a'}}"),
                    new DagSource("inbox.yaml", """
                            tasks:
                              glob: {type: wait_for_object, path: "s3://inbox/${ds:yyyy/MM}/c-*.csv", poke_interval: 100ms}
                              far: {type: wait_for_object, path: "s3a://inbox/${logical_date}", connection: good, poke_interval: 100ms}
                              refused: {type: wait_for_object, path: s3://inbox/a, connection: stale}
                            """)),
            List.of());

    private final Home home = new Home(TestLake.folder("home"));
    private final List<SparkTaskType> types = List.of(new SparkTaskType(
            LAKE.spark(), FeedTask.WAIT_FOR_OBJECT.description(), new ObjectWait(LAKE.store())::look));

    @Test
    void itWaitsForTheBucketAndThenForAMatchingObject() throws IOException {
        String server = TestS3.endpoint().replace("//", "//" + TestLake.SETTINGS.get(Setting.S3_ACCESS_KEY) + ":%s@");
        Map<String, String> connections = Map.of(
                "TWOLANE_CONNECTION_GOOD", server.formatted(TestLake.SETTINGS.get(Setting.S3_SECRET_KEY)),
                "TWOLANE_CONNECTION_STALE", server.formatted("old-key"));
        try (Database database = new Database(TestPostgres.newDatabase(), 8);
                SchedulerServer loader = new SchedulerServer(database, home, Map.of(), types, () -> DAGS);
                SchedulerWorker worker = new SchedulerWorker(database, home, connections, 3, types)) {
            loader.start();
            worker.start();
            Scheduler scheduler = new Scheduler(database);
            assertThat(scheduler.dags().importErrors())
                    .singleElement()
                    .asString()
                    .contains("but not its bucket");
            Instant day = Instant.parse("2024-01-05T00:00:00Z");
            scheduler
                    .runs()
                    .trigger("inbox", TriggerRequest.manual().withRunId("r").withLogicalDate(day));
            awaitReason(scheduler, "glob", "waiting for s3://inbox/2024/01/c-\\*.csv; there is no bucket inbox");

            LAKE.store().createBucket("inbox");
            put("2024/01/c-1.csv.part");
            put("2024/01/c-0.csv/inner");
            awaitReason(scheduler, "glob", "waiting for s3://inbox/2024/01/c-\\*.csv");
            put("2024/01/c-08:00.csv");
            put(day.toString());

            awaitLog(scheduler, "glob", "Found s3://inbox/2024/01/c-08:00.csv");
            awaitLog(scheduler, "far", "Found s3://inbox/2024-01-05T00:00:00Z");
            awaitReason(scheduler, "refused", "cannot read s3://inbox/a: .*");
        }
    }

    private static void awaitReason(Scheduler scheduler, String task, String pattern) {
        await().untilAsserted(() ->
                assertThat(scheduler.tasks().get("inbox", "r", task).reason()).matches(pattern));
    }

    private static void awaitLog(Scheduler scheduler, String task, String line) {
        await().untilAsserted(() -> assertThat(
                        scheduler.logs().readAll("inbox", "r", task, 1, 0).text())
                .contains(line));
    }

    private static void put(String key) throws IOException {
        Path path = new Path("s3a://inbox/" + key);
        try (OutputStream out = LAKE.store().fileSystem(path).create(path, true)) {
            out.write('x');
        }
    }
}
