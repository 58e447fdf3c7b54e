package io.twolane.serving.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CsvCellsTest {
    static List<Arguments> cells() {
        return List.of(
                arguments("=1+1", "'=1+1"),
                arguments(" =1+1", "' =1+1"),
                arguments("@SUM(A1)", "'@SUM(A1)"),
                arguments("-1+1", "'-1+1"),
                arguments("\t=1", "\"'\t=1\""),
                arguments("a;=1+1", "\"a;=1+1\""),
                arguments("-5", "-5"),
                arguments(-5.5, "-5.5"),
                arguments(new BigDecimal("-1E+3"), "-1000"),
                arguments("say \"hi\",\nthen go", "\"say \"\"hi\"\",\nthen go\""),
                arguments("Saint-Exupéry", "Saint-Exupéry"),
                arguments("", "\"\""),
                arguments(null, ""));
    }

    @ParameterizedTest
    @MethodSource("cells")
    void textStaysTextAndNumbersStayNumbers(Object value, String cell) {
        assertThat(CsvCells.of(value)).isEqualTo(cell);
    }
}
