package io.twolane.lake.sql;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.feed.Feed;
import io.twolane.lake.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionCheckTest {
    private static final ExpressionCheck CHECK = new ExpressionCheck(TestSpark.SPARK);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "derive: {d: \"%s\"}",
                "filter: \"%s\"",
                "views: {v: {by: [{d: \"%s\"}]}}",
                "views: {v: {measures: {m: \"sum(%s)\"}}}",
                "views: {v: {measures: {m: \"weighted_avg(n, %s)\"}}}",
                "views: {v: {measures: {m: \"count() where %s\"}}}",
                "alerts: {a: {when: \"%s\"}}",
                "alerts: {a: {when: n > 1, fields: {f: \"%s\"}}}",
                "alerts: {a: {when: n > 1, worst: \"max(%s)\"}}",
                "alerts: {a: {when: n > 1, lookup: {report: r, by: [{k: \"%s\"}], columns: {c: long}}}}"
            })
    void everyPlaceOfAnExpressionIsChecked(String line) {
        assertThatCode(() -> CHECK.run(feed(line.formatted("size(transform(split(text, ' '), w -> upper(w)))")), null))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> CHECK.run(feed(line.formatted("length(version())")), null))
                .hasMessageMatching("f.yaml:5: \\w+: the function 'version' is not allowed here");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            reflect('java.lang.Math', 'abs', n)       | the function 'reflect' is not allowed
            transform(array(n), x -> java_method(x))  | the function 'java_method' is not allowed
            xpath_string(text, 'a')                   | the function 'xpath_string' is not allowed
            IDENTIFIER('version')()                   | IDENTIFIER is not allowed
            (SELECT max(_c0) FROM csv.`no-such-file`) | an expression cannot hold a query
            n IN (SELECT 1)                           | an expression cannot hold a query
            '${env:NO_SUCH_VARIABLE}'                 | cannot hold '${'
            n +                                       | Syntax error
            """)
    void whatSqlRefusesIsRefused(String sql, String reason) {
        assertThatThrownBy(() -> CHECK.run(feed("filter: \"" + sql + "\""), null))
                .hasMessageStartingWith("f.yaml:5: filter: ")
                .hasMessageContaining(reason);
    }

    @Test
    void theOperatorsOwnExpressionMayStayUnlessItReadsTheEnvironment() {
        Feed xml = feed("derive: {d: \"xpath_string(text, 'a')\"}");
        Feed filled = feed("derive: {d: \"'${env:NO_SUCH_VARIABLE}'\"}");

        assertThatCode(() -> CHECK.run(xml, xml)).doesNotThrowAnyException();
        assertThatThrownBy(() -> CHECK.run(feed("derive: {d: \"xpath_string(text, 'b')\"}"), xml))
                .hasMessageContaining("not allowed");
        assertThatThrownBy(() -> CHECK.run(filled, filled)).hasMessageContaining("cannot hold '${'");
    }

    private static Feed feed(String line) {
        return Feed.parse(
                "f.yaml", "name: f\ncolumns: {n: long, text: string}\nstream: {}\nreports: {r: SELECT 1}\n" + line);
    }
}
