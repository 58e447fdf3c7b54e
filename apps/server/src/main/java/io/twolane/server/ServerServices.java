package io.twolane.server;

import io.twolane.config.ConfigException;
import io.twolane.config.Home;
import io.twolane.config.Settings;
import io.twolane.database.Database;
import io.twolane.feeddags.FeedTask;
import io.twolane.feeddags.saving.SavingPolicy;
import io.twolane.ingestion.kafka.LineProducer;
import io.twolane.ingestion.kafka.TopicAdmin;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.SchedulerServer;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.server.feed.FeedLoop;
import io.twolane.server.feed.FeedWatcher;
import io.twolane.server.feed.SavedFeedMirror;
import io.twolane.server.http.ApiException;
import io.twolane.server.site.SiteWatcher;
import io.twolane.serving.ServingStores;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.declaration.SavedFeeds;
import io.twolane.serving.site.SiteStore;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** What stands behind the routes: the stores, Kafka's clients, and the loops that run whether or not anyone asks. */
public final class ServerServices implements AutoCloseable {
    private static final int LOOP_CONNECTIONS = 6;

    private final Home home;
    private final Map<String, String> environment;
    private final Settings settings;
    private final ServingStores serving;
    private final Scheduler scheduler;
    private final TopicAdmin topics;
    private final LineProducer producer;
    private final SecretResolver secrets;
    private final ExecutorService probes = Executors.newCachedThreadPool(task -> new Thread(task, "probe"));

    /** The loops have a pool of their own, so that no flood of requests can make a schedule late. */
    private final Database loops;

    private final SiteWatcher siteWatcher;
    private final FeedWatcher watcher;
    private final SchedulerServer schedulerServer;
    private final FeedLoop feedLoop;

    public ServerServices(Database database, Home home, Map<String, String> environment) {
        this.home = home;
        this.environment = environment;
        this.settings = Settings.load(home, environment);
        this.serving = ServingStores.open(database);
        this.scheduler = new Scheduler(database);
        this.topics = new TopicAdmin(settings);
        this.producer = new LineProducer(settings);
        this.secrets = new SecretResolver(home, environment);
        this.loops = new Database(database.address(), LOOP_CONNECTIONS);
        this.siteWatcher = new SiteWatcher(home, new SiteStore(loops.jdbi()));
        FeedWatcher feeds = new FeedWatcher(
                home,
                new Declarations(loops.jdbi()),
                siteWatcher,
                new SavedFeedMirror(home, new SavedFeeds(loops.jdbi())));
        this.watcher = feeds;
        this.schedulerServer = new SchedulerServer(
                loops,
                home,
                environment,
                FeedTask.descriptions(),
                () -> feeds.scan().dags());
        this.feedLoop = new FeedLoop(watcher, scheduler, schedulerServer::refresh);
    }

    void submitFeeds() {
        watcher.scan();
    }

    public void start() {
        schedulerServer.start();
        feedLoop.start(loops);
    }

    public Home home() {
        return home;
    }

    public Settings settings() {
        return settings;
    }

    /** Read anew each time, so that the operator can allow an address, or stop all saving, without a restart. */
    public SavingPolicy savingPolicy() {
        try {
            return SavingPolicy.of(Settings.load(home, environment));
        } catch (ConfigException e) {
            // The reason may repeat a value of the settings.
            throw ApiException.conflict(
                    "nothing can be saved while the settings have a fault; 'twolane check' names it");
        }
    }

    public ServingStores serving() {
        return serving;
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    TopicAdmin topics() {
        return topics;
    }

    LineProducer producer() {
        return producer;
    }

    SecretResolver secrets() {
        return secrets;
    }

    Executor probes() {
        return probes;
    }

    FeedWatcher watcher() {
        return watcher;
    }

    SiteWatcher siteWatcher() {
        return siteWatcher;
    }

    void loadDags() {
        schedulerServer.refresh();
    }

    boolean isLoaded() {
        return schedulerServer.isLoaded() && feedLoop.isSettled();
    }

    @Override
    public void close() {
        feedLoop.close();
        schedulerServer.close();
        probes.shutdownNow();
        producer.close();
        topics.close();
        loops.close();
    }
}
