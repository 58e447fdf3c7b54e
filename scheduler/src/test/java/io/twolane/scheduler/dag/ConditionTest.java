package io.twolane.scheduler.dag;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.Yaml;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionTest {
    private static final Map<String, Object> VALUES = Map.of(
            "ds", LocalDate.of(2026, 1, 2),
            "param_full", false,
            "param_limit", 10L,
            "param_city", "Le Havre",
            "value_a_rows", "  9",
            "value_a_code", "007",
            "value_a_go", "Yes",
            "value_a_none", "");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            value_a_rows < 10                                     | true
            value_a_rows>=9.0                                     | true
            value_a_rows > -1                                     | true
            value_a_rows > param_limit                            | false
            value_a_code == 7                                     | true
            value_a_code == '7'                                   | false
            param_city != "Le Havre"                              | false
            param_city in ['Paris', 'Le Havre']                   | true
            param_city not in ['Paris', 'Le Havre']               | false
            ds >= '2026-01-02' and ds < '2026-02-01'              | true
            param_full                                            | false
            not param_full                                        | true
            value_a_go == true                                    | true
            value_a_none or value_a_none != ''                    | false
            value_a_go or param_full and param_full               | true
            (value_a_go or param_full) and param_full             | false
            not param_full and param_full                         | false
            value_b_rows is set and value_b_rows > 0              | false
            value_b_rows is not set                               | true
            """)
    void itHoldsOrNot(String text, boolean expected) {
        assertThat(parse(text).holds(VALUES)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            param_city == Paris  | a number, or text in quotes where it has Paris
            param_city = 'Paris' | needs a comparison such as ==, or 'and' or 'or' where it has =
            param_city == 'Paris | where it has '
            (param_full          | needs ')' at its end
            param_limit >        | at its end
            value_a_none > 0     | value_a_none is '', not a number
            value_a_row > 0      | this run has no value 'value_a_row'; did you mean 'value_a_rows'?
            """)
    void aFaultIsNeverTakenForFalse(String text, String error) {
        assertThatThrownBy(() -> parse(text).holds(VALUES)).hasMessageContaining(error);
    }

    private static Condition parse(String text) {
        return ConditionParser.parse(Yaml.parse("a.yaml", "when: |\n  " + text).get("when"));
    }
}
