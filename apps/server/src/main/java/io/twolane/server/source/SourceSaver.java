package io.twolane.server.source;

import io.twolane.config.ConfigException;
import io.twolane.feed.Feed;
import io.twolane.feeddags.FeedDags;
import io.twolane.feeddags.saving.SavingPolicy;
import io.twolane.ingestion.kafka.KafkaUnavailableException;
import io.twolane.ingestion.kafka.TopicAdmin;
import io.twolane.scheduler.Scheduler;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.serving.ServingStores;
import io.twolane.serving.declaration.ChangeEffects;
import io.twolane.serving.declaration.FeedTypes;
import io.twolane.serving.declaration.SavedFeeds;
import io.twolane.serving.declaration.SourceState;
import io.twolane.serving.declaration.SourceVersions;
import io.twolane.serving.declaration.StaleSourceException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes a text through every check, from the cheapest to Spark's, and only then into force. */
public final class SourceSaver {
    private static final Logger LOG = LoggerFactory.getLogger(SourceSaver.class);

    /** {@code revision} is that of the text which was sent. */
    record Change(String name, String revision, ChangeEffects effects) {}

    private final FeedResolver feeds;
    private final SavedFeeds saved;
    private final TopicAdmin topics;
    private final Supplier<SavingPolicy> policy;
    private final TakenNames taken;
    private final WorkerCheck worker;

    public SourceSaver(
            FeedResolver feeds,
            ServingStores serving,
            Scheduler scheduler,
            TopicAdmin topics,
            Supplier<SavingPolicy> policy) {
        this.feeds = feeds;
        this.saved = new SavedFeeds(serving.database().jdbi());
        this.topics = topics;
        this.policy = policy;
        this.taken = new TakenNames(
                serving.declarations(), new SourceVersions(serving.database().jdbi()), scheduler.dags(), topics);
        this.worker = new WorkerCheck(
                serving.database(), () -> !scheduler.status().workers().isEmpty());
    }

    /** Saves the text in the name of {@code user}, or with no user only says what saving it would do. */
    Change submit(String name, String source, Precondition precondition, @Nullable String user) {
        SavingPolicy rules = policy.get();
        if (!rules.enabled()) {
            throw new ApiException(403, "saving feeds is turned off by the setting saving.enabled");
        }
        // An edit that the operator has just made must be seen, or this would be saved over it.
        feeds.reload();
        SourceState state = saved.state(name);
        try {
            Feed feed = parse(state, source);
            if (state.pending()) {
                throw ApiException.conflict(state.file() + " has changed, and a worker has yet to check it; try again");
            }
            precondition.require(state);
            guard(rules, state, feed);
            FeedTypes types = worker.run(feed, state.trustedSource());
            ChangeEffects effects = user == null ? saved.rehearse(state, feed, types) : save(state, feed, types, user);
            return new Change(name, feed.fingerprint(), effects);
        } catch (ConfigException e) {
            throw ApiException.atLine(e.place().line(), e.reason());
        } catch (StaleSourceException e) {
            precondition.require(saved.state(name));
            throw ApiException.conflict(String.valueOf(e.getMessage()));
        }
    }

    private static Feed parse(SourceState state, String source) {
        Feed feed = Feed.parse(state.file(), source);
        if (!feed.name().equals(state.name())) {
            throw feed.place()
                    .error("'name' must be '" + state.name() + "'; a feed cannot be renamed, so save '" + feed.name()
                            + "' as a new one");
        }
        FeedDags.check(feed);
        return feed;
    }

    private void guard(SavingPolicy rules, SourceState state, Feed feed) {
        String trusted = state.trustedSource();
        rules.check(
                feed,
                trusted == null ? null : Feed.parse(state.file(), trusted),
                topic -> taken.isUnclaimed(feed.name(), topic));
        taken.checkDags(feed);
        taken.checkTables(feed);
    }

    private ChangeEffects save(SourceState state, Feed feed, FeedTypes types, String user) {
        ChangeEffects effects = saved.save(state, feed, types, user);
        if (feed.stream() != null) {
            try {
                // The caller may send events at once.
                topics.create(feed.stream().topic(), feed.stream().partitions());
            } catch (KafkaUnavailableException e) {
                LOG.warn("The topic of {} is left for a worker to create: {}", feed.name(), e.getMessage());
            }
        }
        feeds.reload();
        return effects;
    }
}
