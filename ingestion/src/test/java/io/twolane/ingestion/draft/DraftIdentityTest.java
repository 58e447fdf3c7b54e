package io.twolane.ingestion.draft;

import static io.twolane.ingestion.draft.DraftedLoad.file;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.feed.Expression;
import io.twolane.ingestion.file.MemoryFile;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A guess never costs a row, of the sample or of another source's file. */
class DraftIdentityTest {
    /** The second file is the first with one text replaced, or is the same where the source is in neither. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"t":1679308800,"name":"cpu","tags":{"host":"a"},"v":1}¶{"t":1679308800,"name":"ram","tags":{"host":"a"},"v":2} | "a"  | "b"
            at,ean,type,kwh¶2023-03-20,541000000000000017,gas,1¶2023-03-20,541000000000000024,power,2                       | 5410 | 5420
            at,site,floor,n¶2023-03-20,A,3,1¶2023-03-20,B,3,2¶2023-03-21,A,3,3¶2023-03-21,B,3,5                             | ,3,  | ,4,
            at,site,owner,n¶2023-03-20,A,city,1¶2023-03-20,B,city,2                                                         | city | state
            at,direction,n¶2023-03-20,in,1¶2023-03-20,out,2¶2023-03-21,in,3¶2023-03-21,out,4                                | in,1 | in,9
            at,day_type_id,n¶2023-03-20,1,1¶2023-03-21,1,2¶2023-03-22,1,4                                                   | 1,4  | 1,9
            """)
    void anotherSourceReplacesNoRow(String text, String from, String to) throws Exception {
        int rows = DraftedLoad.of(file(text)).rows().size();
        assertThat(DraftedLoad.of(file(text), file(text.replace(from, to))).rows())
                .hasSize(2 * rows);
    }

    @Test
    void findsANumberedKeyAndLeavesIdsOutOfTheView() throws Exception {
        DraftedLoad load = DraftedLoad.of(
                table("When,Count,Loc,ID", 90, i -> minute(i % 30) + "," + i % 41 + "," + i / 30 + "," + i));
        assertThat(load.feed().identity()).containsExactly("loc", "when");
        assertThat(load.feed().views().get(0).dimensions())
                .extracting(Expression::name)
                .containsExactly("loc");
        assertThat(load.measures()).containsExactly("sum_count", "avg_count", "rows");
    }

    @ParameterizedTest
    @CsvSource({"100001, 1", "301, 0"})
    void oneRepeatRulesTheIdentityOut(int rows, int difference) throws Exception {
        DraftedLoad load = DraftedLoad.of(table("at,site,count", rows, i -> {
            int row = i > rows / 2 ? i - 1 : i;
            return minute(row / 3) + ",s" + row % 3 + "," + (row % 7 + (i == rows / 2 + 1 ? difference : 0));
        }));
        assertThat(load.rows()).hasSize(rows);
        assertThat(load.doubts()).contains("lines " + (rows / 2 + 2) + " and " + (rows / 2 + 3), "--identity site,at");
    }

    @Test
    void overlappingExportsCountOnceForTheSensorInTheirName() throws Exception {
        byte[] bytes = table("at,count", 60, i -> minute(i % 40) + ",2").bytes();
        DraftedLoad load = DraftedLoad.of(new MemoryFile("loop-4711.csv", bytes), new MemoryFile("other.csv", bytes));
        assertThat(load.sum("count")).isEqualTo(160);
        assertThat(load.column("source")).containsOnly("loop-4711", "other");
    }

    @Test
    void aValueThatAJoinRepeatedIsNotSummedUntilAnIdentityIsGiven() throws Exception {
        MemoryFile joined = table(
                "at,sky,volume", 60, i -> minute(i < 40 ? i : i - 40) + (i < 40 ? ",rain," : ",fog,") + i % 40 % 7);
        DraftedLoad load = DraftedLoad.of(joined);
        assertThat(load.rows()).hasSize(60);

        DraftedLoad once = DraftedLoad.of(
                new FeedDraft.Request("test", ZoneId.of("UTC"), Map.of(), List.of(), false, List.of("at"), Map.of()),
                joined);
        assertThat(once.rows()).hasSize(40);
        assertThat(once.summed()).isEqualTo("volume");
        assertThat(once.doubts()).contains("replaces 20 rows");
    }

    @Test
    void namesTheClockChangeAndTellsItApartGivenTheZone() throws Exception {
        MemoryFile autumn = new MemoryFile(
                "a.csv",
                "at,meter,kwh\n2024-10-27 00:00,m,1\n2024-10-27 01:00,m,1\n2024-10-27 02:00,m,2\n2024-10-27 02:00,m,3\n2024-10-27 03:00,m,1"
                        .getBytes(UTF_8));
        DraftedLoad inUtc = DraftedLoad.of(autumn);
        assertThat(inUtc.rows()).hasSize(5);
        assertThat(inUtc.doubts()).contains("clock change", "--timezone");

        DraftedLoad local = DraftedLoad.of(new FeedDraft.Request("test", ZoneId.of("Europe/Rome"), Map.of()), autumn);
        assertThat(local.feed().identity()).containsExactly("meter", "at");
        assertThat(local.times()).hasSize(5).doesNotHaveDuplicates();
    }

    @Test
    void noRandomTableLosesARowThatDiffers() throws Exception {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            int sites = 1 + random.nextInt(4);
            int times = 2 + random.nextInt(30);
            boolean grid = random.nextBoolean();
            DraftedLoad load = DraftedLoad.of(table(
                    List.of("at,site,lane,x", "at,a,b,c", "time,sensor_id,type,value")
                            .get(seed % 3),
                    sites * times,
                    i -> minute(grid && random.nextInt(50) > 0 ? i / sites : random.nextInt(times)) + ","
                            + (100 + i % sites) + "," + random.nextInt(2) + "," + i + ".5"));
            assertThat(load.rows()).as("seed %d", seed).hasSize(sites * times);
        }
    }

    private static MemoryFile table(String header, int rows, IntFunction<String> row) {
        return MemoryFile.of(
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    private static Instant minute(int number) {
        return Instant.ofEpochSecond(1_700_000_040L + number * 60L);
    }
}
