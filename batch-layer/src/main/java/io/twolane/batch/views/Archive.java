package io.twolane.batch.views;

import io.twolane.feed.Feed;
import io.twolane.serving.stream.Position;

/** What a batch run needs of the speed layer. */
@FunctionalInterface
public interface Archive {
    /** Returns once the lake holds every message below the position. */
    void reach(Feed feed, Position position);
}
