package io.twolane.worker.submit;

import static io.twolane.lake.TestFeed.await;
import static io.twolane.lake.TestLake.LAKE;
import static io.twolane.lake.TestLake.SERVING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.batch.BatchFeed;
import io.twolane.config.Home;
import io.twolane.database.Database;
import io.twolane.database.Json;
import io.twolane.feeddags.FeedTask;
import io.twolane.lake.TestLake;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.SchedulerServer;
import io.twolane.scheduler.SchedulerWorker;
import io.twolane.scheduler.control.TriggerRequest;
import io.twolane.scheduler.dag.DagSource;
import io.twolane.scheduler.dag.DagSources;
import io.twolane.scheduler.state.TaskState;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import io.twolane.testing.TestPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.apache.spark.sql.Encoders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SparkSubmitIT {
    private static final DagSources DAGS = DagSources.of(
            List.of(
                    dag("totals", """
                            jar: jobs.jar, class: Totals, properties: {spark.city: {secret: city}},
                            args: ["${param_table}", "${param_to}", "${ds}", "${param_text}"]"""),
                    dag("stubborn", "jar: jobs.jar, class: Stubborn"),
                    dag("throwing", "jar: jobs.jar, class: Stubborn, args: [no such day]"),
                    dag("missing", "jar: jobs.jar, class: Stubborn, jars: [gone.jar]")),
            List.of());

    private final Home home = new Home(TestLake.folder("home"));
    private final Path jar = home.root().resolve("jobs.jar");
    private final Database database = new Database(TestPostgres.newDatabase(), 8);
    private final List<TaskType> types = List.of(new Submit());
    private final Scheduler scheduler = new Scheduler(database);
    private final SchedulerServer server = new SchedulerServer(database, home, Map.of(), types, () -> DAGS);
    private final SchedulerWorker worker =
            new SchedulerWorker(database, home, Map.of("TWOLANE_SECRET_CITY", "Montreal"), 2, types);

    @BeforeAll
    void start() throws IOException {
        String classes = TestLake.folder("classes").toString();
        String classPath = System.getProperty("java.class.path");
        String sources = "src/test/resources/jobs/";
        run("javac", "-proc:none", "-cp", classPath, "-d", classes, sources + "Totals.java", sources + "Stubborn.java");
        run("jar", "cf", jar.toString(), "-C", classes, ".");
        server.start();
        worker.start();
    }

    @AfterAll
    void stop() {
        worker.close();
        server.close();
        database.close();
    }

    @Test
    void aJobReadsTheLakeAndWritesToTheStoreButCannotChangeATable() throws Exception {
        BatchFeed feed = new BatchFeed("time: at\ncolumns: {at: timestamp, vehicles: long}\nhistory: {}");
        feed.drop("a.csv", "at,vehicles\n2024-01-01T00:00:00,4\n2024-02-01T00:00:00,7\n");
        feed.loadFiles();
        String to = LAKE.store().location(feed.adopted().feed().history().bucket(), "doubled");
        TriggerRequest request = TriggerRequest.manual()
                .withLogicalDate(Instant.parse("2024-03-05T00:00:00Z"))
                .withConf(Json.MAPPER
                        .createObjectNode()
                        .put("table", "lake." + feed.name + ".history")
                        .put("to", to)
                        .put("text", "--class $(id) é"));

        String log =
                awaitEnd("totals", scheduler.runs().trigger("totals", request).runId(), TaskState.SUCCESS);

        assertThat(log).contains("arguments: [2024-03-05, --class $(id) é]", "property: ***", "was not changed");
        assertThat(LAKE.spark().read().parquet(to).as(Encoders.LONG()).collectAsList())
                .containsExactlyInAnyOrder(8L, 14L);
        assertThat(feed.lakeRows().count()).isEqualTo(2);
    }

    @Test
    void aJobThatThrowsFailsAlthoughItLeftAThreadRunning() {
        assertThat(awaitEnd("throwing", trigger("throwing"), TaskState.FAILED))
                .contains("IllegalStateException: no such day", "exit code 1");
    }

    @Test
    void aMissingJarIsNamed() {
        assertThat(awaitEnd("missing", trigger("missing"), TaskState.FAILED)).contains("has no file", "gone.jar");
    }

    @Test
    void aCancelEndsADriverThatIgnoresSigterm() {
        String run = trigger("stubborn");
        await().ignoreExceptions().until(() -> log("stubborn", run).contains(" waits"));
        ProcessHandle driver = driverIn(log("stubborn", run));

        scheduler.runs().cancel("stubborn", run, "admin");

        await().until(() -> !driver.isAlive());
    }

    @Test
    void aDriverEndsByItselfWhenItsWorkerFallsSilent() throws IOException {
        StringBuffer output = new StringBuffer();
        try (DriverProcess process = new DriverProcess("512m", home.root(), home.root(), output::append)) {
            Submission submission = new Submission("127.0.0.1", List.of("--class", "Stubborn", jar.toString()));
            // The submission is sent, and then no heartbeat.
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> process.run(submission)).isInstanceOf(InterruptedException.class);

            await().until(() -> !process.isAlive());

            assertThat(process.wasAbandoned()).as(output::toString).isTrue();
        }
    }

    private String trigger(String dag) {
        return scheduler.runs().trigger(dag, TriggerRequest.manual()).runId();
    }

    private String awaitEnd(String dag, String run, TaskState state) {
        await().until(() -> scheduler.runs().get(dag, run).state().isTerminal());
        String log = log(dag, run);
        assertThat(scheduler.tasks().get(dag, run, "job").state()).as(log).isEqualTo(state);
        return log;
    }

    private String log(String dag, String run) {
        return scheduler.logs().readAll(dag, run, "job", 1, 0).text();
    }

    private static ProcessHandle driverIn(String log) {
        return ProcessHandle.of(Long.parseLong(log.replaceFirst("(?s).*process (\\d+) waits.*", "$1")))
                .orElseThrow();
    }

    private static DagSource dag(String id, String keys) {
        return new DagSource(id + ".yaml", "{dag_id: " + id + ", tasks: {job: {type: spark_submit, " + keys + "}}}");
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }

    private static final class Submit implements TaskType {
        @Override
        public String name() {
            return FeedTask.SPARK_SUBMIT.type();
        }

        @Override
        public Set<String> keys() {
            return FeedTask.SPARK_SUBMIT.description().keys();
        }

        @Override
        public Outcome run(TaskContext context) throws IOException, InterruptedException {
            return new SparkSubmitTask(TestLake.SETTINGS, SERVING.database().address(), TestLake.SCRATCH).run(context);
        }
    }
}
