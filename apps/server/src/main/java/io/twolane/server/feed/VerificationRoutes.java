package io.twolane.server.feed;

import io.twolane.server.http.ApiException;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.verify.Verification;
import io.twolane.serving.verify.Verifications;

/** What the runs of a feed's verify DAG found. */
public record VerificationRoutes(FeedResolver feeds, Verifications verifications) {
    public void register(Routes routes) {
        routes.get("/api/feeds/{feed}/verifications/{run}", Role.VIEWER, "Get the findings of a run of <feed>_verify.")
                .json(
                        Verification.class,
                        request -> verifications
                                .find(feeds.of(request).name(), request.path("run"))
                                .orElseThrow(() -> ApiException.notFound(
                                        "the run '" + request.path("run") + "' has left no findings")));
    }
}
