package io.twolane.feed;

import io.twolane.config.Place;
import io.twolane.config.YamlNode;
import io.twolane.feed.source.FetchSource;
import io.twolane.feed.source.FolderSource;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The batch side of a feed. A feed that declares no {@code history} has one all the same, with the defaults: its
 * views are still built nightly, and it can take a file on any day.
 *
 * @param subfolders null unless it is set
 */
public record History(
        String bucket,
        String schedule,
        Place schedulePlace,
        FileFormat format,
        Packing packing,
        @Nullable FetchSource fetch,
        @Nullable FolderSource folder,
        @Nullable Boolean subfolders)
        implements Serializable {
    private static final String NIGHTLY = "0 0 * * *";

    static History parse(YamlNode node, String feed, @Nullable String onlyBucket) {
        node.allowing(FileFormat.keysWith("bucket", "schedule", "sheets", "members", "fetch", "folder", "subfolders"));
        YamlNode schedule = node.get("schedule");
        return new History(
                onlyBucket != null ? onlyBucket : BucketNames.parse(node.get("bucket"), feed, BucketNames.BATCH),
                schedule.optional(YamlNode::text).orElse(NIGHTLY),
                schedule.place(),
                FileFormat.parse(node),
                Packing.parse(node),
                node.has("fetch") ? FetchSource.parse(node.get("fetch")) : null,
                node.has("folder") ? FolderSource.parse(node.get("folder")) : null,
                node.get("subfolders").optional(YamlNode::flag).orElse(null));
    }

    /** Whether files below subfolders of {@code history/<feed>/} count. They do unless the feed says otherwise. */
    public boolean takesHomeSubfolders() {
        return !Boolean.FALSE.equals(subfolders);
    }

    /** Whether those of {@link #folder} do. A bucket often holds more than one feed's files, so it must be asked for. */
    public boolean takesBucketSubfolders() {
        return Boolean.TRUE.equals(subfolders);
    }
}
