package io.twolane.config;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Function;

/** The settings in force: the environment's, over those of {@code twolane.yaml}, over the defaults. */
public final class Settings {
    /** A library whose own properties pass through, under {@code <library>.properties}. */
    public enum Library {
        KAFKA,
        POSTGRES,
        S3,
        SPARK;

        private String key() {
            return name().toLowerCase(Locale.ROOT) + ".properties";
        }
    }

    private record Given(String value, Place place) {}

    private final Map<Setting, Given> values = new EnumMap<>(Setting.class);
    private final Map<Library, Map<String, String>> properties = new EnumMap<>(Library.class);

    private final Path home;

    private Settings(Path home) {
        this.home = home;
    }

    public static Settings load(Home home, Map<String, String> environment) {
        Settings settings = new Settings(home.root());
        if (Files.exists(home.settingsFile())) {
            String file = home.settingsFile().toString();
            settings.read(Yaml.parse(file, Yaml.read(home.settingsFile(), file)));
        }
        settings.read(environment);
        return settings;
    }

    public static Settings of(Map<String, String> environment) {
        Settings settings = new Settings(Path.of(""));
        settings.read(environment);
        return settings;
    }

    public Optional<String> find(Setting setting) {
        return Optional.ofNullable(values.get(setting)).map(Given::value).or(setting::fallback);
    }

    public String get(Setting setting) {
        return find(setting)
                .orElseThrow(() -> new Place("twolane.yaml", 0)
                        .error("set " + setting.key() + " here, or " + setting.variable() + " in the environment"));
    }

    public int number(Setting setting) {
        String value = get(setting);
        Given given = values.get(setting);
        if (given != null && !value.matches("\\d{1,9}")) {
            throw given.place().error(setting.key() + " must be a whole number, not '" + value + "'");
        }
        return Integer.parseInt(value);
    }

    public boolean flag(Setting setting) {
        Given given = values.get(setting);
        return given == null
                ? Boolean.parseBoolean(get(setting))
                : YamlNode.scalar(given.place(), setting.key(), given.value(), true)
                        .flag();
    }

    /** The items of a list, which a variable parts by commas or spaces. Errors are given as by {@link YamlNode#as}. */
    public <T> List<T> list(Setting setting, Function<String, T> parser) {
        Given given = values.get(setting);
        if (given == null) {
            return List.of();
        }
        return Arrays.stream(given.value().split("[,\\s]+"))
                .filter(item -> !item.isEmpty())
                .map(item -> YamlNode.scalar(given.place(), setting.key(), item, true)
                        .as(parser))
                .toList();
    }

    public Map<String, String> properties(Library library) {
        return Map.copyOf(properties.getOrDefault(library, Map.of()));
    }

    /** The file that a setting names. A relative path starts at the home. */
    public Path file(Setting setting) {
        return home.resolve(get(setting));
    }

    public String fileText(Setting setting) {
        Path file = file(setting);
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw error(setting, "names " + file + ", which " + (Files.exists(file) ? "cannot be read" : "is missing"));
        }
    }

    /** A fault of a setting, at the place where it was given. {@code fault} goes on from the setting's name. */
    public ConfigException error(Setting setting, String fault) {
        Given given = values.get(setting);
        return (given == null ? new Place("twolane.yaml", 0) : given.place()).error(setting.key() + " " + fault);
    }

    private void read(YamlNode root) {
        Map<String, List<String>> sections = new LinkedHashMap<>();
        List<String> keys = new ArrayList<>();
        for (Setting setting : Setting.values()) {
            keys.add(setting.key());
        }
        for (Library library : Library.values()) {
            keys.add(library.key());
        }
        for (String key : keys) {
            String[] parts = key.split("\\.", 2);
            sections.computeIfAbsent(parts[0], section -> new ArrayList<>()).add(parts[1]);
        }
        root.allowing(sections.keySet());
        sections.forEach((section, names) -> root.get(section).allowing(names));
        for (Setting setting : Setting.values()) {
            at(root, setting.key())
                    .optional(node ->
                            new Given(setting.isList() ? String.join(" ", node.texts()) : node.text(), node.place()))
                    .ifPresent(given -> values.put(setting, given));
        }
        for (Library library : Library.values()) {
            at(root, library.key()).entries().forEach((name, value) -> put(library, name, value.text()));
        }
    }

    private void read(Map<String, String> environment) {
        for (Setting setting : Setting.values()) {
            String value = environment.getOrDefault(setting.variable(), "");
            if (!value.isEmpty()) {
                values.put(setting, new Given(value, new Place(setting.variable(), 0)));
            }
        }
        for (Library library : Library.values()) {
            String variable = Setting.variable(library.key());
            Properties lines = new Properties();
            try {
                lines.load(new StringReader(environment.getOrDefault(variable, "")));
            } catch (IOException | IllegalArgumentException e) {
                throw new Place(variable, 0).error("expected one name=value a line");
            }
            lines.stringPropertyNames().forEach(name -> put(library, name, lines.getProperty(name)));
        }
    }

    private void put(Library library, String name, String value) {
        properties.computeIfAbsent(library, unused -> new TreeMap<>()).put(name, value);
    }

    private static YamlNode at(YamlNode root, String key) {
        String[] parts = key.split("\\.", 2);
        return root.get(parts[0]).get(parts[1]);
    }
}
