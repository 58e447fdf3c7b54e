package io.twolane.worker;

import io.twolane.batch.BatchLayer;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.database.Database;
import io.twolane.database.DatabaseAddress;
import io.twolane.ingestion.kafka.TopicAdmin;
import io.twolane.ingestion.registry.SchemaRegistries;
import io.twolane.lake.Lake;
import io.twolane.lake.spark.SparkSessions;
import io.twolane.lake.sql.LakeTables;
import io.twolane.notifier.Notifier;
import io.twolane.scheduler.SchedulerWorker;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.serving.ServingStores;
import io.twolane.speed.ArchiveSweeper;
import io.twolane.speed.KafkaTopics;
import io.twolane.speed.SpeedLayer;
import io.twolane.worker.backup.BackupTask;
import io.twolane.worker.notice.NoticeService;
import io.twolane.worker.source.SourceTasks;
import io.twolane.worker.sql.SqlService;
import io.twolane.worker.submit.SparkSubmitTask;
import io.twolane.worker.unusual.UnusualWatch;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerApplicationEnd;
import org.apache.spark.sql.SparkSession;

/** Wires Spark, the two layers and the scheduler's worker side. */
final class WorkerServices implements AutoCloseable {
    private static final int CONNECTIONS = 16;

    private final Path scratch;
    private final TopicAdmin topics;
    private final FeedAdopter adopter;
    private final SourceChecker checker;
    private final LakeJanitor janitor;
    private final SchedulerWorker scheduler;
    private final SqlService queries;
    private final NoticeService notices;
    private final ArchiveSweeper sweeper;
    private final UnusualWatch unusual;
    private final CountDownLatch sparkEnd = new CountDownLatch(1);
    private volatile boolean closing;

    private WorkerServices(
            Home home, Settings settings, Lake lake, ServingStores stores, TopicAdmin topics, Path scratch) {
        Database database = stores.database();
        this.scratch = scratch;
        this.topics = topics;
        KafkaTopics kafka = new KafkaTopics(topics, settings);
        SchemaRegistries registries = new SchemaRegistries(new SecretResolver(home, System.getenv())::connection);
        SpeedLayer speed = new SpeedLayer(lake, stores, kafka, registries);
        this.adopter = new FeedAdopter(lake, database, stores.declarations(), topics, speed);
        // Spark takes seconds over the first feed that it checks, in which the rest can be made.
        adopter.start();
        this.checker = new SourceChecker(lake.spark(), database);
        this.janitor = new LakeJanitor(lake, database, stores.declarations());
        BatchLayer batch = new BatchLayer(lake, stores, speed::archiveUpTo, registries, scratch);
        LakeTables tables = new LakeTables(lake, database, stores.declarations(), stores.reports());
        this.queries = new SqlService(lake.spark(), tables, database);
        this.sweeper = new ArchiveSweeper(speed, stores.declarations(), stores.streams(), stores.lanes());
        this.unusual = new UnusualWatch(stores, kafka::range, lake::now);
        SourceTasks sources = new SourceTasks(
                stores, lake.store(), topics, settings, new SecretResolver(home, System.getenv()), scratch);
        this.notices = new NoticeService(
                stores,
                settings,
                topics,
                new Notifier(home, System.getenv(), new SecretResolver(home, System.getenv())::url),
                NoticeService.DIGEST_REST);
        this.scheduler = new SchedulerWorker(
                database,
                home,
                System.getenv(),
                settings.number(Setting.WORKER_SLOTS),
                new FeedTasks(
                                lake,
                                stores.declarations(),
                                stores.verifications(),
                                speed,
                                batch,
                                new SqlTasks(lake, tables),
                                sources,
                                new SparkSubmitTask(settings, database.address(), scratch),
                                new BackupTask(settings, database, lake.store()),
                                settings)
                        .types());
        lake.spark().sparkContext().addSparkListener(new SparkListener() {
            @Override
            public void onApplicationEnd(SparkListenerApplicationEnd end) {
                if (!closing) {
                    sparkEnd.countDown();
                }
            }
        });
    }

    static WorkerServices start(Home home, Settings settings) {
        Path scratch = WorkerScratchFolder.claim(home);
        CompletableFuture<ServingStores> serving = CompletableFuture.supplyAsync(() -> openServing(settings));
        CompletableFuture<TopicAdmin> topics = serving.thenApply(opened -> new TopicAdmin(settings));
        SparkSession spark = SparkSessions.start(settings, scratch);
        Lake lake = new Lake(spark, serving.join().database(), settings);
        LakeJanitor.noteRestore(home, lake, serving.join().database());
        WorkerServices worker = new WorkerServices(home, settings, lake, serving.join(), topics.join(), scratch);
        worker.checker.start();
        worker.queries.start();
        worker.sweeper.start();
        worker.notices.start();
        worker.unusual.start();
        worker.scheduler.start();
        worker.janitor.start();
        return worker;
    }

    private static ServingStores openServing(Settings settings) {
        ServingStores serving = ServingStores.open(new Database(DatabaseAddress.of(settings), CONNECTIONS));
        ReaderSetup.run(serving.database().jdbi(), settings);
        return serving;
    }

    /**
     * Returns, with the reason, once only a new process can help: when a cluster's master has given the application
     * up, say, or when Spark has lost the folders that it makes only at its start.
     */
    String awaitBreakdown() throws InterruptedException {
        while (!sparkEnd.await(1, TimeUnit.SECONDS)) {
            if (!closing && !WorkerScratchFolder.isIntact(scratch)) {
                return scratch + " was deleted";
            }
        }
        return "Spark has stopped";
    }

    @Override
    public void close() {
        closing = true;
        adopter.close();
        checker.close();
        janitor.close();
        queries.close();
        scheduler.close();
        unusual.close();
        notices.close();
        sweeper.close();
        topics.close();
    }
}
