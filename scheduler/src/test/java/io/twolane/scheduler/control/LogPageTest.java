package io.twolane.scheduler.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogPageTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "a", "a\n", "a\n\nb", "a\r\nb\r\n", "10%\r20%\r\r\ndone\r"})
    void linesEndWhereJavaEndsThem(String text) {
        assertThat(page(text, Map.of()).lines().map(LogPage.Line::text))
                .isEqualTo(text.lines().toList());
    }

    @Test
    void aLineHasTheTimeOfItsFirstCharacterIfThatHasOne() {
        Instant first = Instant.parse("2026-01-05T08:00:00Z");
        Instant second = first.plusSeconds(9);

        assertThat(page("old\none\ntwo...\nthree\n", Map.of(4, first, 11, second))
                        .lines())
                .containsExactly(
                        new LogPage.Line("old", null),
                        new LogPage.Line("one", first),
                        new LogPage.Line("two...", first),
                        new LogPage.Line("three", second));
    }

    private static LogPage page(String text, Map<Integer, Instant> times) {
        return new LogPage(text, new TreeMap<>(times), text.length(), false, true);
    }
}
