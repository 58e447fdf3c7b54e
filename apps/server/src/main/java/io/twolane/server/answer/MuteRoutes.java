package io.twolane.server.answer;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.twolane.config.Durations;
import io.twolane.config.Suggestions;
import io.twolane.feed.Alert;
import io.twolane.feed.Feed;
import io.twolane.server.feed.FeedResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.incident.Mutes;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a feed's notices off for a time. */
final class MuteRoutes {
    private static final Duration MAX_LENGTH = Duration.ofDays(366);

    record NewMute(
            @Nullable String key,
            @Nullable String alert,
            @JsonProperty("for") @Nullable String length,
            @Nullable String reason) {}

    record Ended(long id) {}

    private final FeedResolver feeds;
    private final Mutes mutes;

    MuteRoutes(FeedResolver feeds, Mutes mutes) {
        this.feeds = feeds;
        this.mutes = mutes;
    }

    void register(Routes routes) {
        routes.get("/api/feeds/{feed}/mutes", Role.VIEWER, "List the mutes in force.")
                .rows(
                        Mutes.Mute.class,
                        request -> mutes.inForce(feeds.of(request).name()));
        routes.post("/api/feeds/{feed}/mutes", Role.OPERATOR, "Hold back the notices of a key for a time.")
                .field("for", Parameter.Type.STRING, "How long, such as 2h or 7d.")
                .field("key", Parameter.Type.STRING, "As incidents give it. Default: every key.")
                .field("alert", Parameter.Type.STRING, "Default: every alert.")
                .field("reason", Parameter.Type.STRING, "Why.")
                .status(201)
                .audit("mute.create")
                .json(Mutes.Mute.class, this::add);
        routes.delete("/api/feeds/{feed}/mutes/{id}", Role.OPERATOR, "End a mute early.")
                .audit("mute.delete")
                .json(Ended.class, request -> {
                    long id = IncidentRoutes.id(request);
                    if (!mutes.remove(feeds.of(request).name(), id)) {
                        throw ApiException.notFound("the feed has no mute '" + request.path("id") + "' in force");
                    }
                    return new Ended(id);
                });
    }

    private Mutes.Mute add(Request request) {
        Feed feed = feeds.of(request);
        NewMute asked = request.body(NewMute.class);
        List<String> known = feed.alerts().stream().map(Alert::name).toList();
        if (asked.alert() != null && !known.contains(asked.alert())) {
            throw ApiException.invalid(
                    "there is no alert '" + asked.alert() + "'; " + Suggestions.hint(asked.alert(), known),
                    "body",
                    "alert");
        }
        Duration length = length(asked.length());
        request.audit("for", Durations.format(length));
        return mutes.add(
                feed.name(),
                IncidentRoutes.remark(request, "alert", asked.alert()),
                IncidentRoutes.remark(request, "key", asked.key()),
                length,
                IncidentRoutes.remark(request, "reason", asked.reason()),
                request.caller().name());
    }

    private static Duration length(@Nullable String text) {
        try {
            Duration length = text == null ? Duration.ZERO : Durations.parse(text);
            if (length.toSeconds() < 1 || length.compareTo(MAX_LENGTH) > 0) {
                throw new IllegalArgumentException("say how long, from 1s to " + Durations.format(MAX_LENGTH));
            }
            return length;
        } catch (IllegalArgumentException e) {
            throw ApiException.invalid("for: " + e.getMessage(), "body", "for");
        }
    }
}
