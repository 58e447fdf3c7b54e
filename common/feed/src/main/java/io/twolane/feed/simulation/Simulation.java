package io.twolane.feed.simulation;

import io.twolane.config.Durations;
import io.twolane.config.YamlNode;
import java.io.Serializable;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A declared simulator. Its keys, such as sensors, send a message each in turn.
 *
 * @param rate messages a second, of all keys together
 * @param names what the keys are called; if empty, they go by their numbers
 * @param seed null for another one at each start
 * @param variables values that the message can refer to, but that are not sent
 * @param history the stretches of demo history, the oldest first; null if there is none
 */
public record Simulation(
        double rate,
        int keys,
        List<String> names,
        @Nullable Long seed,
        LoadProfile load,
        Map<String, Generator> variables,
        Generator message,
        @Nullable List<Stretch> history)
        implements Serializable {
    public static final int MAX_RATE = 100_000;
    public static final int MAX_KEYS = 1_000_000;

    /** From {@code back} before the history's end until the next stretch, each key has a row every {@code step}. */
    public record Stretch(Duration back, Duration step) implements Serializable {}

    public Simulation {
        if (!(rate >= 0.001 && rate <= MAX_RATE)) {
            throw new IllegalArgumentException("the rate must be from 0.001 to " + MAX_RATE + " messages a second");
        }
        if (keys < 1 || keys > MAX_KEYS) {
            throw new IllegalArgumentException("there must be from 1 to " + MAX_KEYS + " keys");
        }
    }

    /** A plain-text stream's section has {@code text} where another has {@code message}. */
    public static Simulation parse(YamlNode node, boolean plainText) {
        String body = plainText ? "text" : "message";
        node.allowing("rate", "keys", "seed", "load", "variables", body, "history");
        if (!node.get(body).isPresent()) {
            throw node.error("the simulator needs '" + body + "', which says what it sends");
        }
        YamlNode keys = node.get("keys");
        List<String> names = keys.isList() ? keys.texts() : List.of();
        GeneratorParser parser = new GeneratorParser();
        try {
            return new Simulation(
                    node.get("rate").optional(YamlNode::number).orElse(1.0),
                    keys.isList()
                            ? names.size()
                            : keys.optional(count -> count.integer(1, MAX_KEYS)).orElse(1),
                    names,
                    node.get("seed").optional(YamlNode::whole).orElse(null),
                    LoadProfile.parse(node.get("load")),
                    parser.fields(node.get("variables")).fields(),
                    plainText ? parser.parse(node.get(body)) : parser.fields(node.get(body)),
                    node.get("history").optional(Simulation::history).orElse(null));
        } catch (IllegalArgumentException e) {
            throw node.error(String.valueOf(e.getMessage()));
        }
    }

    /** The same messages at another pace. Keys beyond the named ones go by their numbers. */
    public Simulation with(double newRate, int newKeys, @Nullable Long newSeed) {
        return new Simulation(newRate, newKeys, names, newSeed, load, variables, message, history);
    }

    /** Other messages at the same pace. */
    public Simulation with(Generator newMessage) {
        return new Simulation(rate, keys, names, seed, load, variables, newMessage, history);
    }

    private static List<Stretch> history(YamlNode node) {
        List<Stretch> stretches = node.entries().values().stream()
                .map(entry -> new Stretch(Durations.parse(entry.key()), entry.duration()))
                .sorted(Comparator.comparing(Stretch::back).reversed())
                .toList();
        if (stretches.isEmpty()
                || stretches.stream().anyMatch(stretch -> stretch.step().isZero())) {
            throw node.error("'history' says how far back to go and how often a row comes, as in {21d: 15m, 6h: 5s}");
        }
        return stretches;
    }
}
