package io.twolane.serving.exclusion;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.serving.view.Days;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExclusionTest {
    private static final Instant FROM = Instant.parse("2026-03-01T23:00:00Z");
    private static final Instant TO = Instant.parse("2026-03-03T23:00:00Z");

    @Test
    void equalNumbersHaveOneTextWhateverTheirTypes() {
        assertThat(Stream.<Object>of(700L, 700.0, new BigDecimal("700.000000000"), new BigDecimal("7E+2")))
                .map(Exclusion::text)
                .containsOnly("700");
        assertThat(Stream.<Object>of(1e-7, Double.NaN, "007", true))
                .map(Exclusion::text)
                .containsExactly("0.0000001", "NaN", "007", "true");
    }

    @Test
    void aPeriodHoldsItsStartAndNotItsEnd() {
        Exclusion twoDays = new Exclusion(1, Map.of(), FROM, TO, "works");
        int second = (int) LocalDate.parse("2026-03-02").toEpochDay();
        Days week = Days.of(IntStream.range(second - 2, second + 5).boxed().toList());

        assertThat(twoDays.overlaps(FROM.minusSeconds(60), FROM)).isFalse();
        assertThat(twoDays.overlaps(TO, TO.plusSeconds(60))).isFalse();
        assertThat(twoDays.overlaps(TO.minusSeconds(1), TO)).isTrue();
        assertThat(Exclusion.daysAmong(week, List.of(twoDays), ZoneId.of("Europe/Paris"))
                        .numbers())
                .containsExactly(second, second + 1);
    }
}
