package io.twolane.testing;

import io.twolane.embedded.KafkaService;
import io.twolane.embedded.Ports;
import java.util.Map;

/** One Kafka broker for all the tests of a JVM, so each test names its own topics. It stops when the JVM does. */
public final class TestKafka {
    private static final KafkaService BROKER = TestChild.start("broker", (jvm, folder) -> {
        Ports ports = new Ports();
        return new KafkaService(jvm, folder, ports.any(), ports.any());
    });

    private TestKafka() {}

    public static String servers() {
        return BROKER.servers();
    }

    /** The {@code TWOLANE_*} variables that point at it, for {@code Settings.of}. */
    public static Map<String, String> environment() {
        return BROKER.environment();
    }
}
