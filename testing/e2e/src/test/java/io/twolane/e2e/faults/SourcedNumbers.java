package io.twolane.e2e.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.Api;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.Stack;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;

/** A feed that takes numbered records from a source of Twolane's own, which the faults strike too. */
final class SourcedNumbers implements AutoCloseable {
    /** Where the records are offered. */
    interface Origin extends AutoCloseable {
        /** The feed's {@code stream}, and its {@code identity} if the source may repeat a record. */
        String keys();

        void offer(long number);

        @Override
        void close();
    }

    private final Stack stack;
    private final String feed;
    private final Origin origin;
    private final AtomicLong offered = new AtomicLong();
    private final Repeater offering;

    SourcedNumbers(Stack stack, String feed, Origin origin) {
        this.stack = stack;
        this.feed = feed;
        this.origin = origin;
        stack.addFeed(
                feed, Numbers.YAML.replace("name: numbers", "name: " + feed).replaceFirst("stream: .*", origin.keys()));
        // A broker keeps nothing for a client that has yet to subscribe.
        Patience.await("the source of " + feed)
                .until(() ->
                        get("/status").json().at("/sources/0/state").asText().equals("ok"));
        offering = new Repeater(Duration.ofMillis(500), () -> {
            origin.offer(offered.get() + 1);
            offered.incrementAndGet();
        });
    }

    /** Waits until the feed has as many records as have been offered, and so has got going again by itself. */
    void awaitProgress() {
        long wanted = offered.get() + 1;
        Patience.await("progress of " + feed).ignoreExceptions().until(() -> {
            offering.throwIfFailed();
            return get("/ledger").json().at("/stream/received").asLong() >= wanted;
        });
    }

    /** Stops offering, and checks that every number counts once. */
    void audit() {
        offering.close();
        List<Numbers.Window> expected = Numbers.windows(
                "stream", LongStream.rangeClosed(1, offered.get()).boxed().toList());
        Patience.await("every number of " + feed + ", once").untilAsserted(() -> {
            stack.dags().run(feed + "_batch");
            assertThat(get("/views/blocks?grain=1d").rows(Numbers.Window.class))
                    .containsExactlyInAnyOrderElementsOf(expected);
        });
        System.out.println(feed + ": " + offered + " records offered; ledger "
                + get("/ledger").json().path("stream"));
    }

    @Override
    public void close() {
        try (origin) {
            offering.close();
        }
    }

    private Api.Reply get(String path) {
        return stack.api().get("/api/feeds/" + feed + path);
    }
}
