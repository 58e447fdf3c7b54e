package io.twolane.server.feed;

import com.fasterxml.jackson.annotation.JsonValue;
import io.twolane.config.Home;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import io.twolane.feeddags.FeedDags;
import io.twolane.ingestion.simulator.DemoHistory;
import io.twolane.scheduler.control.Dags;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.declaration.AdoptedFeed;
import io.twolane.serving.file.FileState;
import io.twolane.serving.file.HistoryFile;
import io.twolane.serving.file.HistoryFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The switch of each example, which is any feed with a simulator. */
public final class ExampleRoutes {
    /** The server makes them while the request waits. */
    private static final long MAX_HISTORY_ROWS = 1_000_000;

    /** What a feed holds. Simulated history goes only into one that is empty, so that it never mixes with real rows. */
    enum Contents {
        EMPTY,
        LOADING,
        SIMULATED,
        OTHER;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    record Example(String feed, boolean running, Contents contents) {}

    record ExampleSwitch(@Nullable Boolean running) {}

    private final FeedResolver feeds;
    private final ServingStores serving;
    private final Dags dags;
    private final Home home;

    public ExampleRoutes(FeedResolver feeds, ServingStores serving, Dags dags, Home home) {
        this.feeds = feeds;
        this.serving = serving;
        this.dags = dags;
        this.home = home;
    }

    public void register(Routes routes) {
        routes.get("/api/console/examples", Role.VIEWER, "List the feeds that have a simulator.")
                .rows(
                        Example.class,
                        request -> serving.declarations().feeds().stream()
                                .map(AdoptedFeed::feed)
                                .filter(feed -> feed.simulator() != null)
                                .map(this::example)
                                .toList());
        routes.put(
                        "/api/console/examples/{feed}",
                        Role.OPERATOR,
                        "Start a feed's simulator with its history, or stop it.")
                .field("running", Parameter.Type.BOOLEAN, "Whether it is to run.")
                .audit("example.switch")
                .json(Example.class, this::turn);
    }

    private Example turn(Request request) throws IOException {
        Feed feed = feeds.of(request);
        if (feed.simulator() == null) {
            throw ApiException.notFound("the feed '" + feed.name() + "' has no 'simulator'");
        }
        Boolean running = request.body(ExampleSwitch.class).running();
        if (running == null) {
            throw ApiException.invalid("'running' must be true or false", "body", "running");
        }
        request.audit("running", running);
        if (dags.find(FeedDags.producerId(feed.name())).isEmpty()) {
            feeds.reload();
        }
        if (running) {
            if (DemoHistory.isDeclared(feed) && contents(feed) == Contents.EMPTY) {
                uploadHistory(feed);
                feeds.runBatch(request, feed, Json.MAPPER.createObjectNode());
            }
            dags.setPaused(FeedDags.batchId(feed.name()), false);
            dags.setPaused(FeedDags.streamId(feed.name()), false);
        }
        // Stopping leaves the stream running, since it may carry real messages too.
        dags.setPaused(FeedDags.producerId(feed.name()), !running);
        return example(feed);
    }

    /** As an upload, it reaches workers that share no disk with this server. */
    private void uploadHistory(Feed feed) throws IOException {
        if (DemoHistory.rows(feed) > MAX_HISTORY_ROWS) {
            throw ApiException.conflict("the simulator's 'history' has more than " + MAX_HISTORY_ROWS
                    + " rows; shorten it, or give it longer steps");
        }
        Path file = Files.createTempFile("twolane-example", ".csv");
        try {
            DemoHistory.write(feed, file, Instant.now());
            try (InputStream content = Files.newInputStream(file)) {
                serving.uploads().put(feed.name(), DemoHistory.FILE_NAME, content);
            }
        } finally {
            Files.delete(file);
        }
    }

    private Example example(Feed feed) {
        boolean running = dags.find(FeedDags.producerId(feed.name()))
                .filter(dag -> !dag.paused())
                .isPresent();
        return new Example(feed.name(), running, contents(feed));
    }

    private Contents contents(Feed feed) {
        HistoryFile demo =
                serving.files().find(feed.name(), DemoHistory.FILE_NAME).orElse(null);
        if (demo != null && demo.state() == FileState.WAITING) {
            return Contents.LOADING;
        }
        if (demo != null && demo.state() == FileState.LOADED) {
            Instant published = serving.views().freshness(feed.name()).batch().updatedAt();
            return published == null || published.isBefore(demo.updatedAt()) ? Contents.LOADING : Contents.SIMULATED;
        }
        boolean empty = serving.views().spans(feed.name()).isEmpty()
                && serving.files().list(feed.name()).stream().allMatch(file -> file.state() == FileState.RETRACTED)
                && HistoryFolder.list(home.history(feed.name()), feed.history().takesHomeSubfolders())
                        .isEmpty();
        return empty ? Contents.EMPTY : Contents.OTHER;
    }
}
