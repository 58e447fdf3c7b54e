package io.twolane.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
    @TempDir
    private Path folder;

    @Test
    void theEnvironmentWinsOverTheFileAndTheFileOverTheDefaults() throws IOException {
        Settings settings = load(
                "http: {port: 1}\nkafka: {servers: file, properties: {a: file, b: file}}",
                Map.of("TWOLANE_KAFKA_SERVERS", "environment", "TWOLANE_KAFKA_PROPERTIES", "b=environment"));

        assertThat(settings.get(Setting.HTTP_HOST)).isEqualTo("127.0.0.1");
        assertThat(settings.number(Setting.HTTP_PORT)).isEqualTo(1);
        assertThat(settings.get(Setting.KAFKA_SERVERS)).isEqualTo("environment");
        assertThat(settings.properties(Settings.Library.KAFKA)).isEqualTo(Map.of("a", "file", "b", "environment"));
    }

    @Test
    void aFaultNamesTheLineOrTheVariable() {
        assertThatThrownBy(() -> load("http:\n  prot: 1", Map.of()))
                .hasMessageEndingWith("twolane.yaml:2: unknown key 'prot'; did you mean 'port'?");
        assertThatThrownBy(() -> load("", Map.of("TWOLANE_HTTP_PORT", "http")).number(Setting.HTTP_PORT))
                .hasMessage("TWOLANE_HTTP_PORT: http.port must be a whole number, not 'http'");
    }

    private Settings load(String file, Map<String, String> environment) throws IOException {
        Home home = new Home(folder);
        Files.writeString(home.settingsFile(), file);
        return Settings.load(home, environment);
    }
}
