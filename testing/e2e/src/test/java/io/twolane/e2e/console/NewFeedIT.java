package io.twolane.e2e.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Stack;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** A file becomes a feed, whose rejects are dealt with and whose rows are queried, all in the browser. */
@EndToEnd
@EnabledIfSystemProperty(named = "twolane.browser", matches = "true")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class NewFeedIT {
    private static final String EDITOR = "#sql textarea";
    private static final String COUNTS = """
            Heure;Site;Vélos
            23/10/2024 00:00;<b>Quai</b>;10
            23/10/2024 00:00;Pont;20
            23/10/2024 01:00;<b>Quai</b>;30
            23/10/2024 01:00;Pont;400
            23/10/2024 01:00;Pont;40
            """;

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @BeforeAll
    static void signIn() {
        BROWSER.signIn("admin");
    }

    @AfterAll
    static void pause() {
        Stack.shared().dags().setPaused("velos_2024_batch", true);
    }

    @Test
    @Order(1)
    void aFileIsDraftedCorrectedAndLoadedAndEndsAsAChart() throws IOException {
        BROWSER.click(".sidebar", "New feed");
        BROWSER.type("input[type=file]", file("Velos 2024.csv", COUNTS));
        BROWSER.sees(".draft", "<b>Quai</b>", "read as UTC", "lines 5 and 6");

        BROWSER.click(".notice", "Count the last");
        BROWSER.type("[name=timezone]", Keys.chord(Keys.CONTROL, "a"), "Europe/Paris", Keys.TAB);
        BROWSER.sees(".draft", "2024-10-23T00:00:00+02:00", "as you asked");
        BROWSER.type("[aria-label='max of velos']", Keys.ENTER);
        BROWSER.click("main", "Create and load");

        BROWSER.sees("[aria-label='Sum velos']", "100", "2024-10-23");
        BROWSER.sees("[aria-label='Max velos']", "40");
        assertThat(BROWSER.driver().getCurrentUrl()).endsWith("/feeds/velos_2024?range=all");
    }

    @Test
    @Order(2)
    void aDroppedFileLoadsByItselfAndItsRejectIsDownloadedAndDismissed() throws IOException {
        String rows = "24/10/2024 00:00;Pont;5\n".repeat(200);
        BROWSER.click(".tabs", "Files");
        BROWSER.type("input[type=file]", file("more.csv", "Heure;Site;Vélos\n" + rows + "24/10/2024 01:00;Pont;many"));
        BROWSER.sees(".tabs .count", "1");

        BROWSER.click(".tabs", "Rejects");
        BROWSER.click("main", "CSV");
        assertThat(BROWSER.downloaded("velos_2024-rejects.csv"))
                .last()
                .asString()
                .contains("more.csv,202", ";many");
        BROWSER.click("main", "Dismiss all");

        BROWSER.sees("main", "No open rejects");
        BROWSER.eventually(
                "the badge", () -> assertThat(BROWSER.all(".tabs .count")).isEmpty());
        assertThat(Stack.shared()
                        .api()
                        .get("/api/feeds/velos_2024/ledger")
                        .json()
                        .get("history"))
                .hasToString("{\"received\":206,\"accepted\":205,\"filtered\":0,\"rejected\":1}");
    }

    @Test
    @Order(3)
    void aLinkedQueryWaitsToBeRunAndItsDownloadIsWhole() throws IOException {
        String sql = "SELECT id, min(heure) AS first FROM velos_2024_raw, range(10050) GROUP BY id ORDER BY id";
        BROWSER.open("/sql?q=" + URLEncoder.encode(sql, StandardCharsets.UTF_8));
        BROWSER.sees("#sql .ace_keyword", "SELECT");
        BROWSER.sees("main", "has not been run", "No query yet");

        BROWSER.click("#sql", "Run");
        BROWSER.sees(".notice", "the first 10,000 rows");
        BROWSER.click("main", "CSV");
        List<String> lines = BROWSER.downloaded("result.csv");
        assertThat(lines.size()).isEqualTo(10_051);
        assertThat(lines.get(10_050)).isEqualTo("10049,2024-10-23T00:00:00+02:00");
        BROWSER.sees(".query-history", "range(10050)", "over 10,000 rows");
    }

    @Test
    @Order(4)
    void aColumnIsCompletedAndEachMeasureIsDrawnUnderItsName() {
        BROWSER.sees(".tables", "velos_2024_raw");
        BROWSER.type(EDITOR, Keys.chord(Keys.CONTROL, "a"), "SELECT 1 FROM velos_2024_raw v WHERE v.");
        BROWSER.sees(".ace_autocomplete", "heure", "site");

        String sql = "SELECT heure, site, velos, 2 * velos AS wheels FROM velos_2024_raw";
        BROWSER.type(EDITOR, Keys.chord(Keys.CONTROL, "a"), sql, Keys.chord(Keys.CONTROL, Keys.ENTER));
        BROWSER.sees("tbody", "<b>Quai</b>");
        BROWSER.click("main", "Chart");
        BROWSER.sees(".sql h3", "velos by site", "wheels by site");
        BROWSER.sees(".legend", "<b>Quai</b>", "Europe/Paris");
    }

    private static String file(String name, String text) throws IOException {
        Path file = Files.writeString(Folders.fresh("new-feed").resolve(name), text);
        return file.toString();
    }
}
