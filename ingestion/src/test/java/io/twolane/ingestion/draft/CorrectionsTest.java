package io.twolane.ingestion.draft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.feed.ColumnType;
import io.twolane.feed.Expression;
import io.twolane.ingestion.file.FileRefusedException;
import io.twolane.ingestion.file.MemoryFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CorrectionsTest {
    private static final MemoryFile SAMPLE = DraftedLoad.file("Day,Hour,site,lane_flow,count_id¶"
            + "2023-03-20,08:00,A,1,5¶2023-03-20,08:00,B,2,6¶2023-03-20,09:00,A,1,7¶2023-03-20,09:00,B,2,8");

    @Test
    void theUsersTypesKeysAndMeasuresReplaceTheFoundOnes() throws Exception {
        assertThat(load(Corrections.NONE).summed()).isEqualTo("lane_flow");

        DraftedLoad keyed =
                load(new Corrections(Map.of("count_id", ColumnType.LONG), false, List.of("lane_flow"), null));
        assertThat(keyed.feed().views().get(0).dimensions())
                .extracting(Expression::name)
                .containsExactly("lane_flow");
        assertThat(keyed.summed()).isEqualTo("count_id");
        assertThat(keyed.sum("count_id")).isEqualTo(26);

        DraftedLoad bare = load(new Corrections(Map.of(), true, List.of(), Map.of("lane_flow", List.of("max"))));
        assertThat(bare.measures()).containsExactly("max_lane_flow", "rows");
        assertThat(bare.feed().views().get(0).dimensions()).isEmpty();
        assertThat(bare.feed().identity()).isEmpty();
        assertThat(load(Corrections.NONE).feed().identity()).isNotEmpty();
    }

    @Test
    void aKeyMayBeTheFilesName() throws Exception {
        DraftedLoad load = load(new Corrections(Map.of(), true, List.of("source"), null));

        assertThat(load.feed().column("source").orElseThrow().fromFileName()).isNotNull();
        assertThat(load.column("source")).hasSize(4);
    }

    @Test
    void aCorrectionThatCannotHoldSaysWhy() {
        Map.of(
                        new Corrections(Map.of(), false, List.of("timestamp"), null), "timestamp is the time",
                        new Corrections(Map.of("timestamp", ColumnType.LONG), false, null, null), "cannot change",
                        new Corrections(Map.of(), false, List.of("road"), null), "no column 'road'",
                        new Corrections(Map.of(), false, null, Map.of("site", List.of("sum"))), "site is a string",
                        new Corrections(Map.of(), false, null, Map.of("lane_flow", List.of("x)\n"))), "among sum")
                .forEach((corrections, reason) -> assertThatThrownBy(() -> load(corrections))
                        .isInstanceOf(FileRefusedException.class)
                        .hasMessageContaining(reason));
    }

    @Test
    void aPreviewHasTheSpanAndTheRowsThatAWrongTypeRejects() throws Exception {
        FeedDraft draft = load(Corrections.NONE).draft();
        SamplePreview preview = SamplePreview.of(draft, SAMPLE);
        assertThat(draft.timeFields()).containsExactly("Day", "Hour");
        assertThat(preview.earliest() + " " + preview.latest()).isEqualTo("2023-03-20T07:00:00Z 2023-03-20T08:00:00Z");
        assertThat(preview.refusal()).isNull();

        MemoryFile faulty = DraftedLoad.file("Day,Hour,site,lane_flow¶2023-03-20,08:00,A,1¶2023-03-20,09:00,A,many");
        SamplePreview refused = SamplePreview.of(draft.feed(), faulty);
        assertThat(refused.refusal()).contains("1 of 2 rows");
        assertThat(refused.firstRejects()).singleElement().asString().contains("line=3", "09:00,A,many");
    }

    @Test
    void noAdviceNamesAFlagInAForm() throws IOException {
        List<String> advice = new ArrayList<>();
        try (Stream<Path> files = Files.list(Path.of("src/main/java/io/twolane/ingestion/draft"))) {
            for (Path file :
                    files.filter(each -> !each.endsWith("Wording.java")).toList()) {
                String joined = Files.readString(file).replaceAll("\"\\s*\\+ \"", "");
                Pattern.compile("\".*--[a-z].*\"")
                        .matcher(joined)
                        .results()
                        .map(MatchResult::group)
                        .forEach(advice::add);
            }
        }
        assertThat(advice).isNotEmpty().map(Wording.FORM::of).noneMatch(text -> text.contains("--"));
    }

    private static DraftedLoad load(Corrections corrections) throws IOException, FileRefusedException {
        return DraftedLoad.of(
                new FeedDraft.Request(
                        "test",
                        ZoneId.of("Europe/Paris"),
                        Map.of(),
                        List.of(),
                        false,
                        List.of(),
                        Map.of(),
                        corrections,
                        Wording.FORM),
                SAMPLE);
    }
}
