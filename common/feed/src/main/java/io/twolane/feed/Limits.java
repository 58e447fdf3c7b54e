package io.twolane.feed;

import io.twolane.config.YamlNode;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;

/**
 * What a feed takes to be a fault in its input.
 *
 * @param earliest the oldest event time that is accepted
 * @param ahead how far past the clock an event time may be
 * @param badRows the share of a file's rows, from 0 to 1, that may be rejected before the file is refused
 */
public record Limits(Instant earliest, Duration ahead, double badRows) implements Serializable {
    private static final LocalDate DEFAULT_EARLIEST = LocalDate.of(1971, 1, 1);
    private static final double DEFAULT_BAD_ROWS = 0.05;

    static Limits parse(YamlNode node) {
        node.allowing("earliest", "ahead", "bad_rows");
        return new Limits(
                node.get("earliest")
                        .optional(date -> date.as(LocalDate::parse))
                        .orElse(DEFAULT_EARLIEST)
                        .atStartOfDay(ZoneOffset.UTC)
                        .toInstant(),
                node.get("ahead").optional(YamlNode::duration).orElse(Duration.ofDays(1)),
                node.get("bad_rows").optional(Limits::share).orElse(DEFAULT_BAD_ROWS));
    }

    private static double share(YamlNode node) {
        String text = node.text();
        if (!text.matches("100%|\\d{1,2}(\\.\\d+)?%")) {
            throw node.error("'bad_rows' must be a percentage such as 5%, not '" + text + "'");
        }
        return Double.parseDouble(text.substring(0, text.length() - 1)) / 100;
    }
}
