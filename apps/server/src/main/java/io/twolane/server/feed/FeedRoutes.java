package io.twolane.server.feed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.ConfigException;
import io.twolane.ingestion.message.MessageSchema;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.ledger.LakeInventory;
import java.util.List;

/** What feeds there are, and what each declares. */
public final class FeedRoutes {
    record Fault(String file, int line, String reason) {
        static Fault of(ConfigException error) {
            return new Fault(error.place().file(), error.place().line(), error.reason());
        }
    }

    /** @param checking the files that a worker has yet to check */
    record Listing(List<FeedDescription> rows, List<String> checking, List<Fault> errors) {
        static Listing of(FeedWatcher.Snapshot now) {
            return new Listing(
                    now.feeds().stream().map(FeedDescription::of).toList(),
                    now.unchecked(),
                    now.faults().stream().map(Fault::of).toList());
        }
    }

    private final FeedResolver feeds;
    private final FeedWatcher watcher;
    private final ServingStores serving;

    public FeedRoutes(FeedResolver feeds, FeedWatcher watcher, ServingStores serving) {
        this.feeds = feeds;
        this.watcher = watcher;
        this.serving = serving;
    }

    public void register(Routes routes) {
        routes.get("/api/feeds", Role.VIEWER, "List the feeds in force, and the feed files that are not.")
                .json(Listing.class, request -> Listing.of(watcher.scan()));
        routes.post("/api/reload", Role.OPERATOR, "Read the home's feeds and DAGs now, and list the feeds.")
                .unaudited()
                .json(Listing.class, request -> Listing.of(feeds.reload()));
        routes.get("/api/feeds/{feed}", Role.VIEWER, "Describe a feed.")
                .json(FeedDescription.class, request -> FeedDescription.of(feeds.adopted(request)));
        routes.get("/api/feeds/{feed}/schema", Role.VIEWER, "Give the JSON Schema of the feed's messages.")
                .json(ObjectNode.class, request -> MessageSchema.of(feeds.of(request)));
        routes.get("/api/feeds/{feed}/tables", Role.VIEWER, "List the feed's tables in the lake, with their sizes.")
                .rows(
                        LakeInventory.Table.class,
                        request -> serving.lake().tables(feeds.of(request).name()));
    }
}
