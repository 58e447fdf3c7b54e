package io.twolane.ingestion.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import com.opencsv.CSVWriter;
import com.opencsv.ICSVWriter;
import io.twolane.feed.Feed;
import io.twolane.feed.simulation.Generator;
import io.twolane.feed.simulation.Simulation;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Writes the past of a simulated stream as a history file. */
public final class DemoHistory {
    public static final String FILE_NAME = "demo.csv";

    private DemoHistory() {}

    /** Whether the feed's simulator declares any. */
    public static boolean isDeclared(Feed feed) {
        Simulation simulation = feed.simulator();
        return simulation != null && simulation.history() != null;
    }

    /** About how many rows it has. */
    public static double rows(Feed feed) {
        Simulation simulation = feed.requireSimulator();
        List<Simulation.Stretch> stretches = Objects.requireNonNullElse(simulation.history(), List.of());
        double steps = 0;
        for (int i = 0; i < stretches.size(); i++) {
            Duration until = i + 1 < stretches.size() ? stretches.get(i + 1).back() : Duration.ZERO;
            steps += (double) stretches.get(i).back().minus(until).toMillis()
                    / stretches.get(i).step().toMillis();
        }
        return steps * simulation.keys();
    }

    /** Writes CSV whose last rows come just before {@code end}. The file appears whole or not at all. */
    public static void write(Feed feed, Path path, Instant end) throws IOException {
        Simulation simulation = feed.requireSimulator();
        List<Simulation.Stretch> stretches = simulation.history();
        if (stretches == null) {
            throw feed.place().error("the simulator of '" + feed.name() + "' has no 'history'");
        }
        Path partial = path.toAbsolutePath().resolveSibling("." + path.getFileName() + ".part");
        Files.createDirectories(path.toAbsolutePath().resolveSibling("."));
        try (Writer out = Files.newBufferedWriter(partial);
                ICSVWriter csv = writer(out, simulation)) {
            List<List<String>> paths = paths(simulation.message(), List.of());
            if (simulation.message() instanceof Generator.Group) {
                csv.writeNext(
                        paths.stream().map(steps -> String.join(".", steps)).toArray(String[]::new), false);
            }
            make(feed, stretches, end, message -> csv.writeNext(cells(message, paths), false));
            if (csv.checkError()) {
                throw new IOException("cannot write " + partial, csv.getException());
            }
        }
        Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Plain text is written as it is, a line each. */
    private static ICSVWriter writer(Writer out, Simulation simulation) {
        return simulation.message() instanceof Generator.Group
                ? new CSVWriter(out)
                : new CSVWriter(out, ',', ICSVWriter.NO_QUOTE_CHARACTER, ICSVWriter.NO_ESCAPE_CHARACTER, "\n");
    }

    /** Each stretch ends where its own last row does, so that no time is covered twice or left out. */
    private static void make(Feed feed, List<Simulation.Stretch> stretches, Instant end, Consumer<JsonNode> rows) {
        Simulation simulation = feed.requireSimulator();
        MessageMaker maker = new MessageMaker(simulation.with(withEveryTime(simulation.message())), feed.timezone());
        long firstStep = stretches.get(0).step().toMillis();
        long time = Math.floorDiv(end.minus(stretches.get(0).back()).toEpochMilli(), firstStep) * firstStep;
        for (int i = 0; i < stretches.size(); i++) {
            long step = stretches.get(i).step().toMillis();
            long until =
                    (i + 1 < stretches.size() ? end.minus(stretches.get(i + 1).back()) : end).toEpochMilli();
            for (; time + step <= until; time += step) {
                for (int key = 0; key < simulation.keys(); key++) {
                    rows.accept(maker.make(key, Instant.ofEpochMilli(time), step / 1000.0));
                }
            }
        }
    }

    /** A message without its time gets that of its Kafka record, but a file's row would be rejected. */
    private static Generator withEveryTime(Generator generator) {
        if (generator instanceof Generator.Group group) {
            Map<String, Generator> fields = new LinkedHashMap<>(group.fields());
            fields.replaceAll((name, field) -> withEveryTime(field));
            return new Generator.Group(fields);
        }
        return generator instanceof Generator.Sometimes sometimes
                        && withEveryTime(sometimes.otherwise()) instanceof Generator.Time time
                ? time
                : generator;
    }

    /** The keys that lead to each single value. */
    private static List<List<String>> paths(Generator generator, List<String> above) {
        if (generator instanceof Generator.Sometimes sometimes) {
            return paths(sometimes.otherwise(), above);
        }
        if (generator instanceof Generator.InIncident incident) {
            return paths(incident.otherwise(), above);
        }
        if (!(generator instanceof Generator.Group group)) {
            return List.of(above);
        }
        List<List<String>> paths = new ArrayList<>();
        group.fields().forEach((name, field) -> {
            List<String> path = new ArrayList<>(above);
            path.add(name);
            paths.addAll(paths(field, path));
        });
        return paths;
    }

    private static String[] cells(JsonNode message, List<List<String>> paths) {
        String[] cells = new String[paths.size()];
        for (int i = 0; i < cells.length; i++) {
            JsonNode value = message;
            for (String step : paths.get(i)) {
                value = value.path(step);
            }
            cells[i] = value.asText();
        }
        return cells;
    }
}
