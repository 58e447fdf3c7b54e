package io.twolane.server.site;

import io.twolane.config.Place;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The tile server that the operator has named for maps.
 *
 * @param url with {@code {z}}, {@code {x}} and {@code {y}} in it
 * @param origin the only other place that the console may load images from
 */
record MapTiles(String url, String origin, String attribution) {
    /** The origin goes into a header, where a wildcard, a space or a semicolon would allow more than one server. */
    private static final Pattern URL = Pattern.compile(
            "(https?://[A-Za-z0-9-]++(?:\\.[A-Za-z0-9-]++)*+(?::\\d{1,5})?)/(?:[^\\s{}]|\\{(?:[xyzr]|-y)})*+");

    static Optional<MapTiles> of(Settings settings) {
        return settings.find(Setting.MAP_TILES).map(url -> {
            Matcher parts = URL.matcher(url);
            if (!parts.matches() || !Stream.of("{z}", "{x}", "y}").allMatch(url::contains)) {
                throw new Place("twolane.yaml", 0)
                        .error(Setting.MAP_TILES.key() + " must name one server, with no {s} and no password, as in"
                                + " https://tiles.example.org/{z}/{x}/{y}.png");
            }
            return new MapTiles(
                    url, parts.group(1), settings.find(Setting.MAP_ATTRIBUTION).orElse(""));
        });
    }
}
