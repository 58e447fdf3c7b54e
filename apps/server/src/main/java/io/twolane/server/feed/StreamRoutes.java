package io.twolane.server.feed;

import io.twolane.feed.Feed;
import io.twolane.ingestion.bytes.MalformedException;
import io.twolane.ingestion.kafka.KafkaUnavailableException;
import io.twolane.ingestion.kafka.LineProducer;
import io.twolane.ingestion.kafka.LineRefusedException;
import io.twolane.ingestion.kafka.Message;
import io.twolane.ingestion.kafka.MessageInput;
import io.twolane.ingestion.kafka.TopicAdmin;
import io.twolane.ingestion.kafka.TopicState;
import io.twolane.ingestion.message.MessageTexts;
import io.twolane.ingestion.registry.SchemaRegistries;
import io.twolane.scheduler.secret.SecretResolver;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import io.twolane.serving.ServingStores;
import io.twolane.serving.stream.StreamPosition;
import io.twolane.serving.stream.StreamState;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A feed's live side: messages in, and how far they have got. */
public final class StreamRoutes {
    private static final int USUAL_MESSAGES = 20;
    private static final int MAX_MESSAGES = 200;
    private static final int MAX_SHOWN_BYTES = 16 << 10;
    private static final Instant LAST_DATE = Instant.parse("9999-12-31T00:00:00Z");

    /** Offsets: the first that Kafka holds, and the next of Kafka, the views and the lake. */
    record Partition(int partition, long earliest, long end, long live, long archive, long lag) {}

    /**
     * @param time null if the record's timestamp is no date
     * @param bytes the length of the whole value, of which the start is shown
     */
    record Shown(
            int partition,
            long offset,
            @Nullable Instant time,
            @Nullable String value,
            int bytes) {}

    record Topic(String topic, String id, List<Partition> partitions, List<Shown> messages) {}

    record Receipt(long sent) {}

    private final FeedResolver feeds;
    private final ServingStores serving;
    private final FeedMonitor monitor;
    private final TopicAdmin topics;
    private final LineProducer producer;
    private final SecretResolver secrets;
    private final long maxBytes;

    public StreamRoutes(
            FeedResolver feeds,
            ServingStores serving,
            FeedMonitor monitor,
            TopicAdmin topics,
            LineProducer producer,
            SecretResolver secrets,
            long maxBytes) {
        this.feeds = feeds;
        this.serving = serving;
        this.monitor = monitor;
        this.topics = topics;
        this.producer = producer;
        this.secrets = secrets;
        this.maxBytes = maxBytes;
    }

    public void register(Routes routes) {
        routes.onError(KafkaUnavailableException.class, e -> new ApiException(503, String.valueOf(e.getMessage())));
        routes.onError(LineRefusedException.class, e -> new ApiException(413, String.valueOf(e.getMessage())));
        routes.post("/api/feeds/{feed}/events", Role.OPERATOR, "Send each line of the body to Kafka as a message.")
                .accepts("application/x-ndjson")
                // Kafka's own log is the record of messages.
                .unaudited()
                .status(202)
                .json(Receipt.class, this::send);
        routes.get("/api/status", Role.VIEWER, "Give every feed's rate, lag and freshness.")
                .rows(FeedStatus.class, request -> monitor.statuses());
        routes.get("/api/feeds/{feed}/status", Role.VIEWER, "Give a feed's rate, lag and freshness.")
                .json(FeedStatus.class, request -> monitor.status(feeds.of(request)));
        routes.get("/api/feeds/{feed}/topic", Role.VIEWER, "Give the topic's offsets and latest messages.")
                .query("limit", Parameter.Type.INTEGER, "How many messages to show.")
                .json(Topic.class, this::topic);
    }

    private Receipt send(Request request) throws IOException {
        Feed feed = feeds.of(request);
        String topic = topicOf(feed);
        try {
            return new Receipt(producer.send(topic, MessageInput.of(feed, request.stream(maxBytes))));
        } catch (MalformedException e) {
            throw new ApiException(400, String.valueOf(e.getMessage()));
        }
    }

    private Topic topic(Request request) {
        Feed feed = feeds.of(request);
        String name = topicOf(feed);
        int limit = request.limit(USUAL_MESSAGES, MAX_MESSAGES);
        TopicState topic =
                topics.describe(name).orElseThrow(() -> ApiException.notFound("Kafka has no topic '" + name + "'"));
        Optional<StreamState> state = serving.streams()
                .find(feed.name())
                .filter(stored -> stored.topicId().equals(topic.id()));
        StreamPosition live = state.map(StreamState::live).orElse(StreamPosition.START);
        StreamPosition archive = state.map(StreamState::archive).orElse(StreamPosition.START);
        MessageTexts texts = new MessageTexts(feed, new SchemaRegistries(secrets::connection).of(feed));
        return new Topic(
                name,
                topic.id(),
                topic.partitions().stream()
                        .map(partition -> partition(partition, live, archive))
                        .toList(),
                limit == 0
                        ? List.of()
                        : topics.latest(name, limit).stream()
                                .map(message -> shown(message, texts))
                                .toList());
    }

    private static Partition partition(TopicState.Partition partition, StreamPosition live, StreamPosition archive) {
        int number = partition.number();
        long lag = Math.max(0, partition.stable() - Math.max(partition.earliest(), live.offset(number)));
        return new Partition(
                number, partition.earliest(), partition.end(), live.offset(number), archive.offset(number), lag);
    }

    private static Shown shown(Message message, MessageTexts texts) {
        byte[] value = message.value();
        byte[] decoded = value == null ? null : texts.of(value);
        String text = decoded == null
                ? null
                : new String(decoded, 0, Math.min(decoded.length, MAX_SHOWN_BYTES), StandardCharsets.UTF_8);
        Instant time = message.timestamp() < 0 || message.time().isAfter(LAST_DATE) ? null : message.time();
        return new Shown(message.partition(), message.offset(), time, text, value == null ? 0 : value.length);
    }

    private static String topicOf(Feed feed) {
        if (feed.stream() == null) {
            throw ApiException.conflict("the feed '" + feed.name() + "' has no stream; add 'stream: {}' to its file");
        }
        return feed.requireStream().topic();
    }
}
