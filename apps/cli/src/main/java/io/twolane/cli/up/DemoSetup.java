package io.twolane.cli.up;

import io.twolane.cli.api.ApiClient;
import io.twolane.config.Home;
import io.twolane.feed.Feed;
import io.twolane.ingestion.simulator.DemoHistory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;

/** Brings a starter feed to life: history that ends now, one batch run over it, and simulated events from now on. */
record DemoSetup(Home home, ApiClient api) {
    /** Does nothing for a feed that starts paused, or whose simulator declares no history. */
    boolean start(Path feedFile) throws IOException {
        Feed feed = Feed.parse(feedFile.toString(), Files.readString(feedFile));
        if (feed.paused() || !DemoHistory.isDeclared(feed)) {
            return false;
        }
        Path history = home.history(feed.name()).resolve(DemoHistory.FILE_NAME);
        if (!Files.exists(history)) {
            DemoHistory.write(feed, history, Instant.now());
        }
        api.patch(ApiClient.path("/api/v2/dags/%s_producer", feed.name()), Map.of("is_paused", false));
        api.post(ApiClient.path("/api/v2/dags/%s_batch/dagRuns", feed.name()), Map.of("dag_run_id", "demo"));
        return true;
    }
}
