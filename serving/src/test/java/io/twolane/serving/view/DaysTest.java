package io.twolane.serving.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;

class DaysTest {
    @Test
    void theShortestGapsCloseFirst() {
        Days days = new Days(List.of(1, 2, 4, 8, 100));

        assertThat(days.inAtMost(4)).isEqualTo(days);
        assertThat(days.inAtMost(3).numbers()).containsExactly(1, 2, 3, 4, 8, 100);
        assertThat(days.inAtMost(2).numbers()).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 100);
    }

    @Test
    void weeksStartOnMondayAndSpansAtLocalMidnight() {
        assertThat(new Days(List.of(0)).wholeWeeks().spans(ZoneId.of("Asia/Tokyo")))
                .containsExactly(
                        new Days.Span(Instant.parse("1969-12-28T15:00:00Z"), Instant.parse("1970-01-04T15:00:00Z")));
    }
}
