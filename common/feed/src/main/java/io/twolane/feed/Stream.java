package io.twolane.feed;

import io.twolane.config.YamlNode;
import io.twolane.feed.source.MqttSource;
import io.twolane.feed.source.PollSource;
import io.twolane.feed.source.SourceAddress;
import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The live side of a feed.
 *
 * @param partitions how many the topic gets if Twolane has to create it
 * @param registry the schema registry that frames its messages
 */
public record Stream(
        String topic,
        int partitions,
        Format format,
        String bucket,
        Duration archiveEvery,
        @Nullable SourceAddress registry,
        @Nullable PollSource poll,
        @Nullable MqttSource mqtt)
        implements Serializable {
    private static final Duration DEFAULT_ARCHIVE_EVERY = Duration.ofSeconds(10);
    private static final int MAX_PARTITIONS = 1000;

    /** What a message holds. */
    public enum Format {
        /** One JSON object, or a document with a list at the feed's {@code records}. */
        JSON,
        /** Plain text, which goes whole into the first column. */
        TEXT,
        XML,
        /** Avro's binary encoding, under a schema that a registry has. */
        AVRO;

        /** Whether a message names its values. */
        public boolean hasFields() {
            return switch (this) {
                case JSON, XML, AVRO -> true;
                case TEXT -> false;
            };
        }
    }

    static Stream parse(YamlNode node, String feed) {
        node.allowing("topic", "partitions", "format", "registry", "bucket", "archive_every", "poll", "mqtt");
        Format format =
                node.get("format").optional(name -> name.choice(Format.class)).orElse(Format.JSON);
        if (node.has("poll") && format != Format.JSON && format != Format.XML) {
            throw node.get("format").error("a poll finds the format of its answers itself, so leave 'format' out");
        }
        SourceAddress registry = registry(node, format);
        return new Stream(
                topic(
                        node.get("topic"),
                        node.get("topic").optional(YamlNode::text).orElse(feed)),
                node.get("partitions")
                        .optional(count -> count.integer(1, MAX_PARTITIONS))
                        .orElse(1),
                format,
                BucketNames.parse(node.get("bucket"), feed, BucketNames.STREAM),
                node.get("archive_every").optional(YamlNode::duration).orElse(DEFAULT_ARCHIVE_EVERY),
                registry,
                node.has("poll") ? PollSource.parse(node.get("poll")) : null,
                node.has("mqtt")
                        ? MqttSource.parse(node.get("mqtt"), format == Format.JSON && registry == null)
                        : null);
    }

    private static @Nullable SourceAddress registry(YamlNode stream, Format format) {
        YamlNode node = stream.get("registry");
        if (!stream.has("registry")) {
            if (format == Format.AVRO) {
                throw stream.get("format")
                        .error("Avro cannot be read without its schemas; add registry: {url: \"http://host:8081\"}");
            }
            return null;
        }
        if (format != Format.JSON && format != Format.AVRO) {
            throw node.error("a 'registry' is for the formats json and avro");
        }
        return SourceAddress.parse(node.allowing("url", "connection"), "http", "https");
    }

    static String topic(YamlNode at, String name) {
        if (!name.matches("(?!\\.{1,2}$)[A-Za-z0-9._-]{1,249}")) {
            throw at.error("'" + name + "' cannot be a topic: use letters, digits, '.', '_' and '-'");
        }
        return name;
    }
}
