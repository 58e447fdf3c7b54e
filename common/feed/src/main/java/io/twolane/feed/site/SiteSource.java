package io.twolane.feed.site;

import io.twolane.config.Suggestions;
import io.twolane.config.YamlNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A feed's {@code sites} section.
 *
 * @param key the feed's column that names a site
 * @param file relative to the home; null if the table only comes by upload
 * @param geojson relative to the home: the shapes that a map draws the sites on
 * @param format how the file is saved, under the keys that {@code history} has for that
 */
public record SiteSource(
        String key, @Nullable String file, @Nullable String geojson, Map<String, String> format)
        implements Serializable {
    public static final List<String> FORMAT_KEYS =
            List.of("encoding", "separator", "header_line", "date_order", "decimal_mark");

    /** The site's key is one of {@code fields}. It may be left out if the feed's own key has one column. */
    public static SiteSource parse(YamlNode node, List<String> fields, List<String> feedKey) {
        List<String> keys = new ArrayList<>(List.of("key", "file", "geojson"));
        keys.addAll(FORMAT_KEYS);
        node.allowing(keys);
        String key = node.has("key") || feedKey.size() != 1 ? node.get("key").text() : feedKey.get(0);
        if (!fields.contains(key)) {
            throw node.get("key").error("there is no column '" + key + "'; " + Suggestions.hint(key, fields));
        }
        Map<String, String> format = new TreeMap<>();
        FORMAT_KEYS.stream()
                .filter(node::has)
                .forEach(name -> format.put(name, node.get(name).text()));
        return new SiteSource(
                key,
                node.get("file").optional(SiteSource::file).orElse(null),
                node.get("geojson").optional(SiteSource::file).orElse(null),
                format);
    }

    /** Every viewer can read the table, so it must not be a file of the installation's secrets. */
    private static String file(YamlNode node) {
        List<String> parts = Arrays.asList(node.text().split("/", -1));
        if (List.of("state", "logs", "twolane.yaml").contains(parts.get(0).toLowerCase(Locale.ROOT))
                || parts.stream().anyMatch(part -> part.matches("\\.{0,2}|(?s).*[\\\\\\p{Cntrl}].*"))) {
            throw node.error(
                    "'" + node.key() + "' must be a file of your own inside the home, as in sites/counters.csv");
        }
        return node.text();
    }
}
