package io.twolane.serving.declaration;

import io.twolane.feed.Feed;
import java.util.Optional;

/**
 * The declaration in force.
 *
 * @param version the version of the views that both layers write
 * @param servedVersion the version that queries read, which is older until a batch run has built the new one
 */
public record AdoptedFeed(Feed feed, long version, long servedVersion, int rebuilds) {
    public boolean isRebuilding() {
        return version != servedVersion;
    }

    /** The id of the batch run that the last change of declaration calls for, if one did. */
    public Optional<String> rebuildRunId() {
        return rebuilds == 0 ? Optional.empty() : Optional.of("rebuild__" + rebuilds);
    }
}
