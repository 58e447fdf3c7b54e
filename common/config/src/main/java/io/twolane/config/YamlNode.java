package io.twolane.config;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML file. Every accessor either gives the asked type or throws a {@link ConfigException} that names
 * the file and line. A key that is left out is an absent node, so lookups chain.
 */
public final class YamlNode {
    private final Place place;
    private final String key;
    private final @Nullable String text;
    private final boolean unquoted;
    private final @Nullable List<YamlNode> items;
    private final @Nullable Map<String, YamlNode> entries;

    private YamlNode(
            Place place,
            String key,
            @Nullable String text,
            boolean unquoted,
            @Nullable List<YamlNode> items,
            @Nullable Map<String, YamlNode> entries) {
        this.place = place;
        this.key = key;
        this.text = text;
        this.unquoted = unquoted;
        this.items = items;
        this.entries = entries;
    }

    static YamlNode absent(Place place, String key) {
        return new YamlNode(place, key, null, false, null, null);
    }

    static YamlNode scalar(Place place, String key, String text, boolean unquoted) {
        return new YamlNode(place, key, text, unquoted, null, null);
    }

    static YamlNode list(Place place, String key, List<YamlNode> items) {
        return new YamlNode(place, key, null, false, List.copyOf(items), null);
    }

    static YamlNode map(Place place, String key, Map<String, YamlNode> entries) {
        return new YamlNode(place, key, null, false, null, Collections.unmodifiableMap(entries));
    }

    public Place place() {
        return place;
    }

    /** The key that this value stands under. */
    public String key() {
        return key;
    }

    public ConfigException error(String reason) {
        return place.error(reason);
    }

    public boolean isPresent() {
        return text != null || items != null || entries != null;
    }

    public boolean isMap() {
        return entries != null;
    }

    public boolean isList() {
        return items != null;
    }

    public YamlNode get(String name) {
        return entries().getOrDefault(name, absent(place, name));
    }

    /** Whether the key is written, even with nothing after it. */
    public boolean has(String name) {
        return entries().containsKey(name);
    }

    /** The value read by {@code reader}, or empty when it is left out. */
    public <T> Optional<T> optional(Function<YamlNode, T> reader) {
        return isPresent() ? Optional.of(reader.apply(this)) : Optional.empty();
    }

    /** Refuses any other key. */
    public YamlNode allowing(String... keys) {
        return allowing(List.of(keys));
    }

    public YamlNode allowing(Collection<String> keys) {
        entries().forEach((name, value) -> {
            if (!keys.contains(name)) {
                throw value.error("unknown key '" + name + "'; " + Suggestions.hint(name, keys));
            }
        });
        return this;
    }

    /** The keys and values in the file's order; none when absent. */
    public Map<String, YamlNode> entries() {
        if (entries == null && isPresent()) {
            throw expected("keys and values");
        }
        return entries == null ? Map.of() : entries;
    }

    /** The items of a list; a lone value is a list of one, and an absent one is empty. */
    public List<YamlNode> items() {
        if (items != null) {
            return items;
        }
        return isPresent() ? List.of(this) : List.of();
    }

    public String text() {
        if (text == null) {
            throw expected("a single value");
        }
        return text;
    }

    public List<String> texts() {
        return items().stream().map(YamlNode::text).toList();
    }

    public boolean flag() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw expected("true or false");
        };
    }

    public BigDecimal decimal() {
        try {
            return new BigDecimal(text().replace("_", ""));
        } catch (NumberFormatException e) {
            throw expected("a number");
        }
    }

    public double number() {
        return decimal().doubleValue();
    }

    public long whole() {
        try {
            return decimal().longValueExact();
        } catch (ArithmeticException e) {
            throw expected("a whole number");
        }
    }

    public int integer(int least, int most) {
        long value = whole();
        if (value < least || value > most) {
            throw expected("from " + least + " to " + most);
        }
        return (int) value;
    }

    public Duration duration() {
        return as(Durations::parse);
    }

    public ZoneId zone() {
        try {
            return ZoneId.of(text());
        } catch (DateTimeException e) {
            throw expected("a time zone such as UTC or Europe/Paris");
        }
    }

    /** One of an enum's constants, written in lower case. */
    public <E extends Enum<E>> E choice(Class<E> type) {
        E[] constants = type.getEnumConstants();
        List<String> names = Arrays.stream(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = names.indexOf(text());
        if (index < 0) {
            throw error("unknown " + key + " '" + text() + "'; " + Suggestions.hint(text(), names));
        }
        return constants[index];
    }

    /** Parses the text, and gives a parser's {@link IllegalArgumentException} this place. */
    public <T> T as(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (IllegalArgumentException | DateTimeException e) {
            throw error(key + ": " + e.getMessage());
        }
    }

    /** The value as maps, lists, strings, numbers and booleans, ready to be written as JSON. */
    public @Nullable Object plain() {
        if (entries != null) {
            Map<String, @Nullable Object> map = new LinkedHashMap<>();
            entries.forEach((name, value) -> map.put(name, value.plain()));
            return map;
        }
        if (items != null) {
            List<@Nullable Object> list = new ArrayList<>();
            items.forEach(item -> list.add(item.plain()));
            return list;
        }
        if (text == null || !unquoted) {
            return text;
        }
        if (text.matches("-?(0|[1-9]\\d{0,17})")) {
            return Long.valueOf(text);
        }
        if (text.matches("-?\\d+\\.\\d+")) {
            return new BigDecimal(text);
        }
        return text.matches("true|false") ? Boolean.valueOf(text) : text;
    }

    private ConfigException expected(String what) {
        String subject = key.isEmpty() ? "the file" : "'" + key + "'";
        if (!isPresent()) {
            return error(subject + " is required");
        }
        return error(subject + " must be " + what + (text == null ? "" : ", not '" + text + "'"));
    }
}
