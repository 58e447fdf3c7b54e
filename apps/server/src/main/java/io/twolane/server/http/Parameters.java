package io.twolane.server.http;

import io.twolane.config.Suggestions;
import io.twolane.config.Times;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The values of a query string or a form. One that cannot be read is an error, never dropped. */
public final class Parameters {
    private final Map<String, List<String>> values = new LinkedHashMap<>();
    private final String where;

    private Parameters(String where) {
        this.where = where;
    }

    static Parameters parse(String encoded, String where) {
        Parameters parameters = new Parameters(where);
        for (String pair : encoded.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.split("=", 2);
                String name = parameters.decode(parts[0], parts[0]);
                String value = parts.length == 1 ? "" : parameters.decode(parts[1], name);
                parameters
                        .values
                        .computeIfAbsent(name, unused -> new ArrayList<>())
                        .add(value);
            }
        }
        return parameters;
    }

    /** Values that came in a JSON body, to be read as those of a query are. */
    public static Parameters ofBody(Map<String, List<String>> fields) {
        Parameters parameters = new Parameters("body");
        parameters.values.putAll(fields);
        return parameters;
    }

    /** PostgreSQL's text cannot hold a NUL, so no stored name has one. */
    static String withoutNul(String value, String where, String name) {
        if (value.indexOf('\0') >= 0) {
            throw ApiException.invalid("'" + name + "' holds a NUL character", where, name);
        }
        return value;
    }

    /** Refuses any other name, so that a mistyped filter does not pass for no filter. */
    public void allowOnly(Collection<String> known) {
        allowOnly(known, name -> true);
    }

    /** As {@link #allowOnly(Collection)}, but looks only at some names. */
    public void allowOnly(Collection<String> known, Predicate<String> among) {
        for (String name : values.keySet()) {
            if (among.test(name) && !known.contains(name)) {
                throw ApiException.invalid(
                        "unknown parameter '" + name + "'; " + Suggestions.hint(name, known), where, name);
            }
        }
    }

    /** Every value by name, but for the given names. */
    public Map<String, List<String>> without(String... names) {
        Map<String, List<String>> rest = new LinkedHashMap<>(values);
        rest.keySet().removeAll(List.of(names));
        return rest;
    }

    public List<String> all(String name) {
        return List.copyOf(values.getOrDefault(name, List.of()));
    }

    public Optional<String> text(String name) {
        List<String> given = values.getOrDefault(name, List.of());
        if (given.size() > 1) {
            throw ApiException.invalid("'" + name + "' may be given only once", where, name);
        }
        return given.stream().findFirst();
    }

    public Optional<Integer> integer(String name, int least, int most) {
        return text(name).map(text -> {
            if (!text.matches("-?\\d{1,18}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
                throw expected(name, "a whole number from " + least + " to " + most, text);
            }
            return Integer.valueOf(text);
        });
    }

    /** Every value of a whole number that may be repeated. */
    public List<Integer> integers(String name) {
        return all(name).stream()
                .map(text -> {
                    if (!text.matches("-?\\d{1,9}")) {
                        throw expected(name, "a whole number", text);
                    }
                    return Integer.valueOf(text);
                })
                .toList();
    }

    public Optional<BigDecimal> number(String name) {
        return text(name).map(text -> {
            if (!text.matches("-?(\\d{1,18}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][+-]?\\d{1,2})?")) {
                throw expected(name, "a number", text);
            }
            return new BigDecimal(text);
        });
    }

    public Optional<Boolean> flag(String name) {
        return text(name).map(text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw expected(name, "true or false", text);
        });
    }

    /** One of an enum's constants, written in lower case. */
    public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
        E[] constants = type.getEnumConstants();
        List<String> names = Arrays.stream(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        return text(name).map(text -> {
            if (!names.contains(text)) {
                throw expected(name, "one of " + String.join(", ", names), text);
            }
            return constants[names.indexOf(text)];
        });
    }

    /** An ISO date or time, in the given zone unless it has an offset. */
    public Optional<Instant> time(String name, ZoneId zone) {
        return text(name).map(text -> {
            try {
                // The '+' of an offset arrives as a space when it is typed straight into an address.
                return Times.parse(text.replaceFirst("(?<=.{11}) ", "+"), zone);
            } catch (DateTimeException e) {
                throw expected(name, "a time such as 2026-01-05 or 2026-01-05T08:15:00Z", text);
            }
        });
    }

    private String decode(String text, String name) {
        try {
            return withoutNul(URLDecoder.decode(text, StandardCharsets.UTF_8), where, name);
        } catch (IllegalArgumentException e) {
            throw ApiException.invalid("'" + name + "' is not properly percent-encoded", where, name);
        }
    }

    private ApiException expected(String name, String expected, String given) {
        return ApiException.invalid("'" + name + "' must be " + expected + ", not '" + given + "'", where, name);
    }
}
