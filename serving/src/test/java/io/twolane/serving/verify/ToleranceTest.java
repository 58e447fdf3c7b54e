package io.twolane.serving.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.feed.Measure;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToleranceTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            SUM,    0.6,      0.6000000000000001, true
            SUM,    0,        5.5e-17,            true
            SUM,    1000000,  1000000.01,         false
            STDDEV, 2.5,      2.5000001,          true
            MAX,    0.6,      0.6000000000000001, false
            SUM,    Infinity, Infinity,           true
            SUM,    Infinity, 1e290,              false
            AVG,    NaN,      NaN,                true
            AVG,    0,        ,                   false
            """)
    void floatingPointHasLeewayOnlyWhereOrderMatters(Measure.Kind kind, Double left, Double right, boolean same) {
        assertThat(Tolerance.same(kind, left, right)).isEqualTo(same);
    }

    @Test
    void decimalsAreExactWhateverTheirScale() {
        assertThat(Tolerance.same(Measure.Kind.SUM, new BigDecimal("1.50"), new BigDecimal("1.5")))
                .isTrue();
        assertThat(Tolerance.same(Measure.Kind.SUM, new BigDecimal("1e18"), new BigDecimal("1000000000000000001")))
                .isFalse();
    }
}
