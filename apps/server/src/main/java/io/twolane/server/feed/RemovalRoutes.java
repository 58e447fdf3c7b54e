package io.twolane.server.feed;

import io.twolane.config.Home;
import io.twolane.feed.SavedFeed;
import io.twolane.feeddags.FeedDags;
import io.twolane.scheduler.Scheduler;
import io.twolane.scheduler.control.RunView;
import io.twolane.scheduler.control.Selection;
import io.twolane.scheduler.state.RunState;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.declaration.SavedFeeds;
import io.twolane.serving.retention.FeedEraser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Erases a feed's data, with or without its declaration. */
public final class RemovalRoutes {
    /** {@code fileKeptAs} is where the feed's file is now, if there was one to take out of force. */
    record Removed(String name, @Nullable String fileKeptAs) {}

    record Reset(String name) {}

    private final FeedResolver feeds;
    private final FeedWatcher watcher;
    private final FeedEraser eraser;
    private final SavedFeeds saved;
    private final Scheduler scheduler;
    private final Home home;

    public RemovalRoutes(
            FeedResolver feeds,
            FeedWatcher watcher,
            FeedEraser eraser,
            SavedFeeds saved,
            Scheduler scheduler,
            Home home) {
        this.feeds = feeds;
        this.watcher = watcher;
        this.eraser = eraser;
        this.saved = saved;
        this.scheduler = scheduler;
        this.home = home;
    }

    public void register(Routes routes) {
        routes.delete("/api/feeds/{feed}", Role.ADMIN, "Erase all of a feed's data, and set its file aside.")
                .audit("feed.remove")
                .json(Removed.class, this::remove);
        routes.post("/api/feeds/{feed}/reset", Role.ADMIN, "Erase all of a feed's data, and start it as a new feed.")
                .audit("feed.reset")
                .json(Reset.class, this::reset);
    }

    private Removed remove(Request request) {
        String name = request.path("feed");
        watcher.scan();
        FeedEraser.StoredFeed stored = eraser.find(name)
                .orElseThrow(() -> ApiException.notFound("nothing is stored of a feed '" + name + "'"));
        String keptAs =
                stored.active() && !stored.file().equals(SavedFeed.fileOfItsOwn(name)) ? setAside(stored.file()) : null;
        watcher.scan();
        saved.discard(name);
        erase(name, request);
        return new Removed(name, keptAs);
    }

    private Reset reset(Request request) {
        String name = feeds.of(request).name();
        watcher.scan();
        erase(name, request);
        return new Reset(name);
    }

    /** The guards of their commits keep runs from doing harm. They are cancelled so that none goes on to a next task. */
    private void erase(String feed, Request request) {
        FeedDags.writerIds(feed).forEach(dag -> cancelRuns(dag, request));
        eraser.erase(feed);
        // The stream has started again meanwhile, at offsets that are gone.
        FeedDags.writerIds(feed).forEach(dag -> cancelRuns(dag, request));
        feeds.reload();
    }

    private void cancelRuns(String dag, Request request) {
        for (RunState state : List.of(RunState.QUEUED, RunState.RUNNING)) {
            Selection unfinished = Selection.ALL.where("dag_id", dag).where("state", state.word());
            for (RunView run : scheduler.runs().list(unfinished).items()) {
                scheduler.runs().cancel(dag, run.runId(), request.caller().name());
            }
        }
    }

    private String setAside(String file) {
        try {
            Files.move(
                    home.root().resolve(file),
                    home.root().resolve(file + ".removed"),
                    StandardCopyOption.REPLACE_EXISTING);
            return file + ".removed";
        } catch (IOException e) {
            throw ApiException.conflict("this server cannot rename " + file
                    + ", so nothing was erased; take the file out of feeds/ yourself, and ask again");
        }
    }
}
