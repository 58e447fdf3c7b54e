package io.twolane.scheduler.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamedSqlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT :ds, :param_a::int              | SELECT ?, ?::int                       | ds param_a
            SELECT ':ds', ":ds", E'\\':ds' -- :ds? | SELECT ':ds', ":ds", E'\\':ds' -- :ds? | ``
            DO $x$ BEGIN a := :b; END $x$; /*:c*/  | DO $x$ BEGIN a := :b; END $x$; /*:c*/  | ``
            SELECT doc ? :ds, items[low:high]      | SELECT doc ?? ?, items[low:high]       | ds
            """)
    void onlyParametersOutsideQuotesAndCommentsAreBound(String written, String sent, String names) {
        NamedSql sql = NamedSql.parse(written);

        assertThat(sql.sql()).isEqualTo(sent);
        assertThat(String.join(" ", sql.names())).isEqualTo(names);
    }
}
