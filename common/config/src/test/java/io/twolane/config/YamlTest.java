package io.twolane.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                    delay: 5s;retrys: 2      | f.yaml:2: unknown key 'retrys'; did you mean 'retries'?
                    delay: 5s;colour: red    | f.yaml:2: unknown key 'colour'; expected one of: delay, retries
                    retries: 2;delay: 5      | f.yaml:2: delay: '5' is not a duration such as 500ms, 30s, 10m, 2h or 7d
                    delay: 5s;retries: 1.5   | f.yaml:2: 'retries' must be a whole number, not '1.5'
                    delay: 5s;retries: [1]   | f.yaml:2: 'retries' must be a single value
                    delay: 5s;delay: 6s      | f.yaml:2: 'delay' is given twice
                    retries: 2               | f.yaml:1: 'delay' is required
                    just text                | f.yaml:1: the file must be keys and values, not 'just text'
                    delay: 5s;retries: a: b  | f.yaml:2: not valid YAML: mapping values are not allowed here
                    """)
    void aFaultNamesItsLineAndCause(String lines, String message) {
        assertThatThrownBy(() -> {
                    YamlNode root =
                            Yaml.parse("f.yaml", lines.replace(';', '\n')).allowing("delay", "retries");
                    root.get("delay").duration();
                    root.get("retries").whole();
                })
                .hasMessage(message);
    }

    @Test
    void scalarsKeepTheirSpelling() {
        YamlNode root = Yaml.parse("f.yaml", "{country: no, zip: 01234, at: 12:30}");

        assertThat(root.plain()).hasToString("{country=no, zip=01234, at=12:30}");
    }

    @Test
    void anAliasThatHoldsItselfIsRefused() {
        assertThatThrownBy(() -> Yaml.parse("f.yaml", "a: &a [*a]")).hasMessageContaining("too large or too deep");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkIsUnderstood(String encoding, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("f.yaml"), "\uFEFFunit: °C", Charset.forName(encoding));

        assertThat(Yaml.read(file, "f.yaml")).isEqualTo("unit: °C");
    }

    @ParameterizedTest
    @CsvSource({"500ms, PT0.5S, 500ms", "1h30m, PT1H30M, 90m", "7d, PT168H, 7d", "120 s, PT2M, 2m"})
    void durationsAreReadAndWritten(String text, Duration duration, String written) {
        assertThat(Durations.parse(text)).isEqualTo(duration);
        assertThat(Durations.format(duration)).isEqualTo(written);
    }
}
