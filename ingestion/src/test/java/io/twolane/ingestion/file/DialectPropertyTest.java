package io.twolane.ingestion.file;

import static io.twolane.ingestion.TestFeeds.feed;
import static io.twolane.ingestion.TestFeeds.shown;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.feed.Feed;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DialectPropertyTest {
    private static final Feed FEED =
            feed("columns: {at: timestamp, label: string, count: long, level: double}", "limits: {record_size: 2KB}");
    private static final List<String> PIECES =
            List.of("a", "word", "né", "x€x", " ", ",", ";", "\t", "|", "\"", "\"\"", "\n", "\r\n", "\\", "1", "NA");

    @Test
    void anyTableInAnyDialectReadsBackEqualHoweverItIsSplit() throws Exception {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            List<List<Object>> table = table(random);
            List<Long> lines = new ArrayList<>();
            List<MemoryFile.Row> rows =
                    MemoryFile.of(write(table, random, lines)).rows(FEED, 1 + random.nextInt(500));
            assertThat(rows)
                    .as("seed %d", seed)
                    .extracting(row -> shown(FEED, row.reading()))
                    .isEqualTo(table.stream().map(Object::toString).toList());
            assertThat(rows)
                    .as("seed %d", seed)
                    .extracting(MemoryFile.Row::line)
                    .isEqualTo(lines);
        }
    }

    @Test
    void damagedFilesAreRefusedOrFullyAccountedForHoweverTheyAreSplit() throws IOException {
        int read = 0;
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            byte[] bytes = write(table(random), random, new ArrayList<>());
            for (int hits = seed % 10 == 0 ? bytes.length : random.nextInt(8); hits > 0; hits--) {
                bytes[random.nextInt(bytes.length)] =
                        random.nextBoolean() ? (byte) random.nextInt() : "\"\r\n,".getBytes(UTF_8)[random.nextInt(4)];
            }
            try {
                FilePlan whole = FilePlan.of(FEED, MemoryFile.of(bytes), Long.MAX_VALUE);
                List<String> rows = described(MemoryFile.rows(whole));
                assertThat(rows)
                        .as("seed %d", seed)
                        .hasSize((int) whole.records())
                        .noneMatch(row -> row.contains("\0"));
                assertThat(described(MemoryFile.of(bytes).rows(FEED, 1 + random.nextInt(200))))
                        .as("seed %d", seed)
                        .isEqualTo(rows);
                read++;
            } catch (FileRefusedException e) {
                assertThat(e.getMessage()).as("seed %d", seed).isNotBlank().doesNotContain("\0");
            }
        }
        assertThat(read).isGreaterThan(100);
    }

    private static List<String> described(List<MemoryFile.Row> rows) {
        return rows.stream()
                .map(row -> row.line() + shown(FEED, row.reading()) + row.raw())
                .toList();
    }

    /** One row, anywhere, settles the order of dates and the decimal mark. */
    private static List<List<Object>> table(Random random) {
        List<List<Object>> table = new ArrayList<>();
        for (int rows = random.nextInt(60); rows > 0; rows--) {
            String label = random.ints(1 + random.nextInt(5), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .collect(Collectors.joining());
            table.add(Arrays.asList(
                    Instant.ofEpochSecond(1_000_000_000L + random.nextInt(700_000_000)),
                    random.nextInt(9) == 0 ? null : label,
                    random.nextInt(9) == 0 ? null : random.nextLong() >> random.nextInt(64),
                    random.nextInt(9) == 0
                            ? null
                            : BigDecimal.valueOf(random.nextInt() >> random.nextInt(32), 3)
                                    .doubleValue()));
        }
        table.add(random.nextInt(table.size() + 1), List.of(Instant.parse("2020-01-31T00:00:00Z"), "last", 1L, 0.5));
        return table;
    }

    private static byte[] write(List<List<Object>> table, Random random, List<Long> lines) throws IOException {
        String separator = pick(random, ",", ";", "\t", "|");
        String end = pick(random, "\n", "\r\n", "\r");
        boolean quoteAll = random.nextInt(4) == 0;
        DateTimeFormatter times = DateTimeFormatter.ofPattern(
                pick(
                        random,
                        "yyyy-MM-dd'T'HH:mm:ssXXX",
                        "yyyy-MM-dd HH:mm:ss",
                        "dd/MM/yyyy HH:mm:ss",
                        "M/d/yy h:mm:ss a",
                        "d.M.yyyy H.mm.ss",
                        "MMMM d, yyyy HH:mm:ss",
                        "yyyyMMddHHmmss"),
                Locale.ENGLISH);
        DecimalFormat numbers = new DecimalFormat(
                pick(random, "0.###", "#,##0.###"),
                DecimalFormatSymbols.getInstance(pick(random, Locale.US, Locale.GERMANY)));
        List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
        Collections.shuffle(order, random);
        Function<Object, String> cell = value -> {
            String text = value == null
                    ? ""
                    : value instanceof Instant time
                            ? times.format(time.atOffset(ZoneOffset.UTC))
                            : value instanceof Number ? numbers.format(value) : value.toString();
            boolean needsQuotes =
                    !text.equals(text.strip()) || text.chars().anyMatch(c -> (separator + "\"\r\n").indexOf(c) >= 0);
            return quoteAll || needsQuotes ? '"' + text.replace("\"", "\"\"") + '"' : text;
        };
        Function<List<?>, String> line =
                row -> order.stream().map(row::get).map(cell).collect(Collectors.joining(separator));
        StringBuilder text = new StringBuilder(pick(random, "", "Export" + end + end, "sep=" + separator + end));
        text.append(line.apply(List.of("At", "LABEL", "count", "Level")));
        for (List<Object> row : table) {
            text.append(random.nextInt(20) == 0 ? end + separator.repeat(3) + end : end);
            lines.add(text.toString().lines().count() + 1);
            text.append(line.apply(row)).append(random.nextInt(20) == 0 ? separator : "");
        }
        String encoding = pick(random, "UTF-8", "UTF-8", "windows-1252", "UTF-16LE", "UTF-16BE");
        String mark = encoding.startsWith("UTF") && random.nextBoolean() ? "\ufeff" : "";
        byte[] bytes = (mark + text + pick(random, "", end)).getBytes(Charset.forName(encoding));
        return random.nextInt(8) == 0 ? MemoryFile.gzip(bytes) : bytes;
    }

    @SafeVarargs
    private static <T> T pick(Random random, T... options) {
        return options[random.nextInt(options.length)];
    }
}
