package io.twolane.server.feed;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimeTextsTest {
    @Test
    void agreesWithInstantAcrossDaysAndBefore1970() {
        Random random = new Random(8);
        TimeTexts texts = new TimeTexts();
        Instant time = Instant.parse("1969-12-01T00:00:00Z");
        for (int i = 0; i < 5_000; i++) {
            time = time.plusSeconds(random.nextInt(-3_000, 6_000));
            Instant asked = i % 10 == 0 ? time.plusMillis(250) : time;
            assertThat(new String(texts.of(asked), US_ASCII)).isEqualTo(asked.toString());
        }
        assertThat(time).isAfter(Instant.EPOCH);
    }
}
