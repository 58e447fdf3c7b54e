package io.twolane.server.feed;

import io.twolane.config.Home;
import io.twolane.feed.SavedFeed;
import io.twolane.feeddags.saving.SavedCopies;
import io.twolane.serving.declaration.FeedFile;
import io.twolane.serving.declaration.SavedFeeds;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the home's {@link SavedCopies} up to date, whichever server a feed was saved on. */
public final class SavedFeedMirror {
    private static final Logger LOG = LoggerFactory.getLogger(SavedFeedMirror.class);

    private final Home home;
    private final SavedFeeds saved;
    private @Nullable List<SavedFeed> written;

    public SavedFeedMirror(Home home, SavedFeeds saved) {
        this.home = home;
        this.saved = saved;
    }

    synchronized void update(List<FeedFile> files) {
        List<SavedFeed> now = files.stream().anyMatch(FeedFile::saved) ? saved.all() : List.of();
        if (!now.equals(written)) {
            written = now;
            try {
                SavedCopies.write(home, now);
            } catch (IOException e) {
                // A server's home may well be read-only.
                LOG.info("Commands in this home will not see the saved feeds: {}", e.toString());
            }
        }
    }
}
