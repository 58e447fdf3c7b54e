package io.twolane.server.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.ConfigException;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MapTilesTest {
    @ParameterizedTest
    @CsvSource({
        "https://tiles.example.org/{z}/{x}/{y}{r}.png?key=a;b, https://tiles.example.org",
        "http://127.0.0.1:8081/tms/{z}/{x}/{-y}.png,           http://127.0.0.1:8081"
    })
    void theOriginIsTheServerAlone(String url, String origin) {
        assertThat(tiles(url).map(MapTiles::origin)).contains(origin);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://{s}.example.org/{z}/{x}/{y}.png",
                "https://*.example.org/{z}/{x}/{y}.png",
                "https://me:secret@example.org/{z}/{x}/{y}.png",
                "https://a.example.org https://b.example.org/{z}/{x}/{y}.png",
                "https://example.org/{z}/{x}/{y}.png?key={apikey}",
                "https://example.org/map.png",
                "example.org/{z}/{x}/{y}.png"
            })
    void anAddressOfNoSingleTileServerIsRefused(String url) {
        assertThatThrownBy(() -> tiles(url))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("map.tiles must name one server");
    }

    private static Optional<MapTiles> tiles(String url) {
        return MapTiles.of(Settings.of(Map.of(Setting.MAP_TILES.variable(), url)));
    }
}
