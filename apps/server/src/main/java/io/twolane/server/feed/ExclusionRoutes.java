package io.twolane.server.feed;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.twolane.config.Times;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.feed.site.SiteSource;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.declaration.Declarations;
import io.twolane.serving.exclusion.ClosedPeriodException;
import io.twolane.serving.exclusion.Exclusion;
import io.twolane.serving.exclusion.Exclusions;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Marks keys and periods as bad, and takes the marks away. */
public final class ExclusionRoutes {
    private static final String PATH = "/api/feeds/{feed}/exclusions";
    private static final int MAX_REASON_CHARS = 1_000;

    record NewExclusion(
            @Nullable JsonNode key,
            @Nullable String from,
            @Nullable String to,
            @Nullable String reason) {}

    /** @param state {@code pending} until a batch run has taken its rows out of the views, and then {@code applied} */
    record ExclusionRow(
            long id,
            @Nullable Object key,
            Instant from,
            Instant to,
            String reason,
            String createdBy,
            Instant createdAt,
            String state,
            long rows) {
        static ExclusionRow of(Exclusions.Entry entry, ExclusionKeys keys) {
            Exclusion exclusion = entry.exclusion();
            return new ExclusionRow(
                    exclusion.id(),
                    keys.write(exclusion.key()),
                    exclusion.from(),
                    exclusion.to(),
                    exclusion.reason(),
                    entry.createdBy(),
                    entry.createdAt(),
                    entry.applied() ? "applied" : "pending",
                    entry.rows());
        }
    }

    record Added(
            @JsonUnwrapped ExclusionRow exclusion,
            @JsonUnwrapped FeedResolver.Run run) {}

    private final FeedResolver feeds;
    private final Declarations declarations;
    private final Exclusions exclusions;

    public ExclusionRoutes(FeedResolver feeds, Declarations declarations, Exclusions exclusions) {
        this.feeds = feeds;
        this.declarations = declarations;
        this.exclusions = exclusions;
    }

    public void register(Routes routes) {
        routes.onError(ClosedPeriodException.class, e -> ApiException.conflict(String.valueOf(e.getMessage())));
        routes.get(PATH, Role.VIEWER, "List the keys and periods that are marked as bad.")
                .rows(ExclusionRow.class, this::list);
        routes.post(PATH, Role.OPERATOR, "Mark a key and a period as bad, and start a batch run that applies this.")
                .field("key", Parameter.Type.STRING, "A value, or an object of values by column. Default: every key.")
                .field(
                        "from",
                        Parameter.Type.TIME,
                        "From this time, inclusive. With no offset it is in the feed's zone.")
                .field("to", Parameter.Type.TIME, "Up to this time, exclusive.")
                .field("reason", Parameter.Type.STRING, "What is wrong with the rows.")
                .audit("exclusion.add")
                .status(201)
                .json(Added.class, this::add);
        routes.delete(PATH + "/{id}", Role.OPERATOR, "Remove a mark, and start a batch run that brings its rows back.")
                .audit("exclusion.remove")
                .status(202)
                .json(FeedResolver.Run.class, this::remove);
    }

    private List<ExclusionRow> list(Request request) {
        Feed feed = feeds.of(request);
        request.query().allowOnly(List.of());
        ExclusionKeys keys = keys(feed);
        return exclusions.entries(feed.name()).stream()
                .map(entry -> ExclusionRow.of(entry, keys))
                .toList();
    }

    private Added add(Request request) {
        Feed feed = feeds.of(request);
        NewExclusion asked = request.body(NewExclusion.class);
        ExclusionKeys keys = keys(feed);
        Map<String, String> key = keys.read(Objects.requireNonNullElse(asked.key(), NullNode.getInstance()));
        Instant from = time("from", asked.from(), feed);
        Instant to = time("to", asked.to(), feed);
        if (!to.isAfter(from)) {
            throw ApiException.invalid(
                    "'to' must be after 'from'; it is the first moment that counts again", "body", "to");
        }
        String reason = Objects.requireNonNullElse(asked.reason(), "").strip();
        if (reason.isEmpty() || reason.length() > MAX_REASON_CHARS) {
            throw ApiException.invalid(
                    "'reason' must say what is wrong, in up to " + MAX_REASON_CHARS + " characters", "body", "reason");
        }
        Exclusions.Entry added = exclusions.add(
                feed.name(), key, from, to, reason, request.caller().name());
        return new Added(ExclusionRow.of(added, keys), apply(request, feed, added.exclusion()));
    }

    private FeedResolver.Run remove(Request request) {
        Feed feed = feeds.of(request);
        String id = request.path("id");
        Exclusion removed = Optional.of(id)
                .filter(text -> text.matches("\\d{1,18}"))
                .flatMap(text -> exclusions.remove(feed.name(), Long.parseLong(text)))
                .orElseThrow(
                        () -> ApiException.notFound("the feed '" + feed.name() + "' has no exclusion '" + id + "'"));
        return apply(request, feed, removed);
    }

    /** The audit log gets the whole exclusion, since it is the only record of one that was removed. */
    private FeedResolver.Run apply(Request request, Feed feed, Exclusion changed) {
        request.audit("id", changed.id());
        request.audit("key", changed.key());
        request.audit("from", changed.from());
        request.audit("to", changed.to());
        request.audit("reason", changed.reason());
        return feeds.runBatch(request, feed, Json.MAPPER.createObjectNode());
    }

    private ExclusionKeys keys(Feed feed) {
        SiteSource sites = feed.sites();
        List<String> key = feed.key().isEmpty() && sites != null ? List.of(sites.key()) : feed.key();
        return new ExclusionKeys(key, declarations.fieldTypes(feed));
    }

    private static Instant time(String name, @Nullable String text, Feed feed) {
        try {
            return Times.parse(Objects.requireNonNullElse(text, ""), feed.timezone())
                    .truncatedTo(ChronoUnit.MICROS);
        } catch (DateTimeException e) {
            throw ApiException.invalid(
                    "'" + name + "' must be a time such as 2026-01-05 or 2026-01-05T08:15:00Z"
                            + (text == null ? "" : ", not '" + text + "'"),
                    "body",
                    name);
        }
    }
}
