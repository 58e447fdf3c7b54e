package io.twolane.ingestion.kafka;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.util.HashMap;
import java.util.Map;

/** The properties that every Kafka client gets. */
public final class KafkaClients {
    private KafkaClients() {}

    /** The brokers' addresses, and whatever the user set under {@code kafka.properties}. */
    public static Map<String, String> properties(Settings settings) {
        Map<String, String> properties = new HashMap<>(settings.properties(Settings.Library.KAFKA));
        properties.put("bootstrap.servers", settings.get(Setting.KAFKA_SERVERS));
        return Map.copyOf(properties);
    }

    /** The user's properties override {@code defaults}, but not {@code fixed}, on which a promise rests. */
    static Map<String, Object> configuration(Settings settings, Map<String, ?> defaults, Map<String, ?> fixed) {
        Map<String, Object> configuration = new HashMap<>(defaults);
        configuration.putAll(properties(settings));
        configuration.putAll(fixed);
        return configuration;
    }
}
