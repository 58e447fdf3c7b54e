package io.twolane.worker;

import io.twolane.batch.BatchLayer;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.feeddags.FeedTask;
import io.twolane.ingestion.simulator.Simulator;
import io.twolane.lake.Lake;
import io.twolane.scheduler.task.Outcome;
import io.twolane.scheduler.task.TaskContext;
import io.twolane.scheduler.task.TaskType;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.verify.Verification;
import io.twolane.serving.verify.Verifications;
import io.twolane.speed.SpeedLayer;
import io.twolane.worker.backup.BackupTask;
import io.twolane.worker.source.ObjectWait;
import io.twolane.worker.source.SourceTasks;
import io.twolane.worker.submit.SparkSubmitTask;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The code behind each {@link FeedTask}. */
final class FeedTasks {
    private final Lake lake;
    private final Declarations declarations;
    private final Verifications verifications;
    private final SpeedLayer speed;
    private final Settings settings;
    private final BatchLayer batch;
    private final SqlTasks sql;
    private final SourceTasks sources;
    private final SparkSubmitTask submit;
    private final BackupTask backup;
    private final SparkShare share;

    FeedTasks(
            Lake lake,
            Declarations declarations,
            Verifications verifications,
            SpeedLayer speed,
            BatchLayer batch,
            SqlTasks sql,
            SourceTasks sources,
            SparkSubmitTask submit,
            BackupTask backup,
            Settings settings) {
        this.lake = lake;
        this.declarations = declarations;
        this.verifications = verifications;
        this.speed = speed;
        this.settings = settings;
        this.batch = batch;
        this.sql = sql;
        this.sources = sources;
        this.submit = submit;
        this.backup = backup;
        this.share = new SparkShare(settings.number(Setting.WORKER_SLOTS));
    }

    List<TaskType> types() {
        return Arrays.stream(FeedTask.values())
                .<TaskType>map(task -> new SparkTaskType(lake.spark(), task.description(), body(task)))
                .toList();
    }

    private SparkTaskType.Body body(FeedTask task) {
        return switch (task) {
            case FEED_LOAD -> share.limit(this::load);
            case FEED_VIEWS -> share.limit(this::buildViews);
            case FEED_REPORTS -> share.limit(this::buildReports);
            case FEED_UPKEEP -> share.limit(this::upkeep);
            case FEED_VERIFY -> share.limit(this::verify);
            case EXPORT -> share.limit(sql::export);
            case SPARK_SQL -> share.limit(sql::query);
            case SPARK_SUBMIT -> share.limit(submit::run);
            case WAIT_FOR_OBJECT -> new ObjectWait(lake.store())::look;
            case BACKUP -> backup::run;
            case FEED_STREAM -> this::stream;
            case FEED_POLL -> context -> sources.poll(feed(context).feed(), context::log);
            case FEED_MQTT -> context -> sources.mqtt(feed(context).feed(), context::log);
            case FEED_FETCH -> context -> sources.fetch(feed(context).feed(), context.attempt(), context::log);
            case FEED_FOLDER -> context -> sources.folder(feed(context).feed(), context::log);
            case FEED_SIMULATE -> this::simulate;
        };
    }

    private Outcome load(TaskContext context) throws IOException, InterruptedException {
        Feed feed = feed(context).feed();
        batch.messageConversion(feed).run(context::log);
        boolean replay = context.params().path("replay").asBoolean();
        if (replay) {
            context.log("Replayed the rejected messages: " + batch.replay(feed).run());
        }
        List<String> refusals =
                batch.loader(feed, context::log).run(context.home().history(feed.name()), replay);
        return refusals.isEmpty()
                ? Outcome.success()
                : Outcome.failWithoutRetry("Refused " + String.join(" | ", refusals));
    }

    private Outcome buildViews(TaskContext context) {
        boolean full = context.params().path("full").asBoolean();
        batch.viewBuilder().build(feed(context), full, context::log);
        return Outcome.success();
    }

    private Outcome buildReports(TaskContext context) {
        List<String> failures = batch.reportBuilder(feed(context).feed()).run(context::log, context::isStopped);
        return failures.isEmpty() ? Outcome.success() : Outcome.fail(String.join(" | ", failures));
    }

    private Outcome upkeep(TaskContext context) {
        List<String> failures = batch.upkeep().run(feed(context), lake.now(), context::log);
        return failures.isEmpty() ? Outcome.success() : Outcome.fail(String.join(" | ", failures));
    }

    private Outcome verify(TaskContext context) {
        AdoptedFeed feed = feed(context);
        Verification findings = batch.verifier().verify(feed);
        verifications.save(feed.feed().name(), context.attempt().runId(), findings);
        findings.differences().forEach(difference -> context.log(Json.write(difference)));
        context.log("Compared " + findings.windows() + " windows, and left out " + findings.pendingDays() + " day(s)");
        return findings.differing() == 0
                ? Outcome.success()
                : Outcome.failWithoutRetry(findings.differing() + " window(s) differ from the lake");
    }

    private Outcome stream(TaskContext context) throws InterruptedException {
        speed.run(feed(context).feed().name(), context::log);
        return Outcome.success();
    }

    private Outcome simulate(TaskContext context) throws InterruptedException {
        Feed feed = feed(context).feed();
        context.log("Sending simulated messages to the topic "
                + feed.requireStream().topic());
        new Simulator(feed).run(settings);
        return Outcome.success();
    }

    private AdoptedFeed feed(TaskContext context) {
        return declarations.require(context.task().get("feed").text());
    }
}
