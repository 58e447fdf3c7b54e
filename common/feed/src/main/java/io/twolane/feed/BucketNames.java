package io.twolane.feed;

import io.twolane.config.YamlNode;
import java.util.List;

/** Bucket names, by S3's rules. */
public final class BucketNames {
    static final String BATCH = "-batch-data";
    static final String STREAM = "-streaming-data";

    private BucketNames() {}

    /** The buckets that a feed has unless it names others: that of its files, and that of its messages. */
    public static List<String> defaults(String feed) {
        return List.of(named(feed, BATCH), named(feed, STREAM));
    }

    static String parse(YamlNode node, String feed, String suffix) {
        String name = node.optional(YamlNode::text).orElse(named(feed, suffix));
        if (!name.matches("[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]")) {
            throw node.error("'" + name + "' cannot be a bucket: use 3 to 63 lower-case letters, digits and hyphens");
        }
        return name;
    }

    private static String named(String feed, String suffix) {
        return feed.replace('_', '-') + suffix;
    }
}
