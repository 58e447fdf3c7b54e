package io.twolane.serving.ledger;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * A record that was rejected. It has a file and line, or a topic, partition and offset.
 *
 * @param raw its text, in a page only the first 16 KB; null for a message with no value
 * @param rawBase64 the same bytes, given when they are not UTF-8
 * @param bytes its whole length, all of which is kept
 * @param record its place in its message, from 1; null unless it was rejected apart from the rest of a message
 */
public record Reject(
        long id,
        Instant receivedAt,
        String reason,
        @Nullable String raw,
        @Nullable String rawBase64,
        long bytes,
        @Nullable String file,
        @Nullable Long line,
        @Nullable String topic,
        @Nullable Integer partition,
        @Nullable Long offset,
        @Nullable Integer record) {

    Reject withRaw(byte @Nullable [] content) {
        String text = content == null ? null : new String(content, StandardCharsets.UTF_8);
        boolean isText = text == null || Arrays.equals(content, text.getBytes(StandardCharsets.UTF_8));
        String encoded = isText ? null : Base64.getEncoder().encodeToString(content);
        return new Reject(id, receivedAt, reason, text, encoded, bytes, file, line, topic, partition, offset, record);
    }
}
