package io.twolane.feeddags.saving;

import io.twolane.config.YamlNode;
import io.twolane.feed.BucketNames;
import io.twolane.feed.Feed;
import io.twolane.feed.Stream;
import io.twolane.feed.source.FolderSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps a saved feed to its own buckets, folders, files and topics. */
final class StorageGuard {
    private final AllowList allow;
    private final Feed feed;
    private final @Nullable Feed trusted;
    private final Predicate<String> isUnclaimed;
    private final List<String> buckets;

    StorageGuard(AllowList allow, Feed feed, @Nullable Feed trusted, Predicate<String> isUnclaimed) {
        this.allow = allow;
        this.feed = feed;
        this.trusted = trusted;
        this.isUnclaimed = isUnclaimed;
        this.buckets = new ArrayList<>(BucketNames.defaults(feed.name()));
        if (trusted != null) {
            buckets.add(trusted.history().bucket());
            if (trusted.stream() != null) {
                buckets.add(trusted.stream().bucket());
            }
        }
    }

    void check(YamlNode root, YamlNode file) {
        bucket(root.get("history").get("bucket"));
        bucket(root.get("stream").get("bucket"));
        folder(root.get("history").get("folder"));
        for (String key : List.of("file", "geojson")) {
            homeFile(root.get("sites").get(key), file.get("sites").get(key));
        }
        Stream stream = feed.stream();
        Stream written = trusted == null ? null : trusted.stream();
        if (stream != null && (written == null || !written.topic().equals(stream.topic()))) {
            topic(root.get("stream").get("topic"), stream.topic());
        }
        for (YamlNode alert : root.get("alerts").entries().values()) {
            YamlNode topic = alert.get("notify").get("topic");
            if (topic.isPresent() && !fileNotifies(topic.text())) {
                topic(topic, topic.text());
            }
        }
    }

    private void bucket(YamlNode node) {
        if (node.isPresent() && !buckets.contains(node.text())) {
            throw node.error("a saved feed keeps to its own buckets: "
                    + String.join(", ", buckets.stream().distinct().toList()));
        }
    }

    private void folder(YamlNode node) {
        FolderSource folder = feed.history().folder();
        if (folder == null || folder.connection() != null || allow.hasFolder(folder)) {
            return;
        }
        boolean asInFile = trusted != null
                && folder.equals(trusted.history().folder())
                && (trusted.history().takesBucketSubfolders() || !feed.history().takesBucketSubfolders());
        // Feeds can share a bucket, so it is not all this one's.
        String inbox = "incoming/" + feed.name() + "/";
        if (!asInFile && !(buckets.contains(folder.bucket()) && (folder.prefix() + "/").startsWith(inbox))) {
            throw node.error("a saved feed reads s3a://" + feed.history().bucket() + "/" + inbox
                    + ", a connection, or a folder in the setting saving.allow, and " + folder + " is none of those");
        }
    }

    /** The parser has refused a path with '..' in it. */
    private void homeFile(YamlNode node, YamlNode inFile) {
        if (node.isPresent()
                && !Objects.equals(node.plain(), inFile.plain())
                && !node.text().matches("sites/" + feed.name() + "(\\.\\w+|/.+)")) {
            throw node.error("a saved feed reads only its own files: sites/" + feed.name()
                    + " with an extension, or those in sites/" + feed.name() + "/");
        }
    }

    private boolean fileNotifies(String topic) {
        return trusted != null
                && trusted.alerts().stream()
                        .anyMatch(alert -> topic.equals(alert.notices().topic()));
    }

    private void topic(YamlNode at, String topic) {
        if (allow.hasTopic(topic)) {
            return;
        }
        String remedy = ", or have kafka:" + topic + " added to the setting saving.allow";
        if (!topic.matches(feed.name() + "([.-].+)?")) {
            throw at.error("a saved feed keeps to its own topics: call it " + feed.name() + " or " + feed.name()
                    + "-SOMETHING" + remedy);
        }
        // On a shared Kafka, naming a feed after someone's topic must not be a way into it.
        if (!isUnclaimed.test(topic)) {
            throw at.error("the topic '" + topic + "' is in use, and not by this feed: set 'topic' to " + feed.name()
                    + "-SOMETHING" + remedy);
        }
    }
}
