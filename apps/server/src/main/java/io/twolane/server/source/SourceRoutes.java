package io.twolane.server.source;

import io.twolane.config.ConfigException;
import io.twolane.config.Yaml;
import io.twolane.feed.Feed;
import io.twolane.feeddags.saving.SavingPolicy;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.server.source.SourceSaver.Change;
import io.twolane.serving.declaration.SavedFeeds;
import io.twolane.serving.declaration.SourceState;
import io.twolane.serving.declaration.SourceVersions;
import io.twolane.serving.declaration.SourceVersions.Version;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The text of a feed, and its earlier ones. */
public final class SourceRoutes {
    private static final String SOURCE = "/api/feeds/{feed}/source";
    private static final String YAML = "application/yaml";

    /**
     * The text in force.
     *
     * @param savedBy null if it is the file's
     * @param file null if the feed has none
     */
    record FeedSource(
            String source,
            String revision,
            @Nullable String savedBy,
            @Nullable Instant since,
            @Nullable String file) {}

    /** Only an admin is shown the list. */
    record SavingRules(boolean enabled, List<String> allow) {}

    private final FeedResolver feeds;
    private final SourceSaver saver;
    private final SavedFeeds saved;
    private final SourceVersions versions;
    private final Supplier<SavingPolicy> policy;

    public SourceRoutes(FeedResolver feeds, SourceSaver saver, Jdbi jdbi, Supplier<SavingPolicy> policy) {
        this.feeds = feeds;
        this.saver = saver;
        this.saved = new SavedFeeds(jdbi);
        this.versions = new SourceVersions(jdbi);
        this.policy = policy;
    }

    public void register(Routes routes) {
        routes.get("/api/saving", Role.VIEWER, "Say whether feeds can be saved, and which addresses they may name.")
                .json(SavingRules.class, this::rules);
        routes.get(SOURCE, Role.VIEWER, "Give the feed's text that is in force, and say where it comes from.")
                .json(FeedSource.class, this::source);
        routes.put(SOURCE, Role.ADMIN, "Create or change a feed. Takes If-Match and If-None-Match.")
                .accepts(YAML)
                .orStatus(201)
                .audit("feed.save")
                .json(Change.class, request -> save(request, text(request)));
        routes.post(SOURCE + "/check", Role.ADMIN, "Say what saving this text would do, and change nothing.")
                .accepts(YAML)
                .unaudited()
                .json(
                        Change.class,
                        request -> saver.submit(request.path("feed"), text(request), Precondition.of(request), null));
        routes.get(SOURCE + "/versions", Role.ADMIN, "List the texts that have been in force, the latest first.")
                .paged()
                .rows(
                        Version.class,
                        request -> versions.list(request.path("feed"), request.limit(20, 100), request.offset()));
        routes.post(SOURCE + "/restore", Role.ADMIN, "Save an earlier text again. Takes If-Match.")
                .query("version", Parameter.Type.INTEGER, "Its number. By default, the last that differs from today's.")
                .orStatus(201)
                .audit("feed.restore")
                .json(Change.class, this::restore);
    }

    private SavingRules rules(Request request) {
        SavingPolicy rules = policy.get();
        return new SavingRules(
                rules.enabled(),
                request.caller().may(Role.ADMIN) ? rules.allow().entries() : List.of());
    }

    private FeedSource source(Request request) {
        Feed feed = feeds.of(request);
        SourceState state = saved.state(feed.name());
        Optional<Version> latest = versions.list(feed.name(), 1, 0).stream().findFirst();
        request.context().header("ETag", "\"" + feed.fingerprint() + "\"");
        return new FeedSource(
                feed.source(),
                feed.fingerprint(),
                latest.map(Version::savedBy).orElse(null),
                latest.map(Version::since).orElse(null),
                state.fileSource() == null ? null : state.file());
    }

    private Change restore(Request request) {
        String name = request.path("feed");
        Optional<Integer> number = request.query().integer("version", 1, Integer.MAX_VALUE);
        Version version = (number.isPresent() ? versions.find(name, number.get()) : versions.previous(name))
                .orElseThrow(() -> ApiException.notFound("the feed '" + name + "' has no "
                        + number.map(wanted -> "version " + wanted).orElse("earlier version")));
        request.audit("restored", version.number());
        return save(request, version.source());
    }

    private Change save(Request request, String text) {
        Change change = saver.submit(
                request.path("feed"),
                text,
                Precondition.of(request),
                request.caller().name());
        request.audit("revision", change.revision());
        request.context().status(change.effects().creates() ? 201 : 200);
        return change;
    }

    private static String text(Request request) throws IOException {
        try {
            return Yaml.decode(request.stream(Yaml.MAX_BYTES).readAllBytes(), "");
        } catch (ConfigException e) {
            throw ApiException.atLine(0, e.reason());
        }
    }
}
