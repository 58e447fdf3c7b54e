package io.twolane.e2e.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Folders;
import io.twolane.e2e.harness.Patience;
import io.twolane.e2e.harness.Stack;
import java.io.IOException;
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
import org.openqa.selenium.JavascriptExecutor;
import org.openqa.selenium.Keys;

/** One visit to the console, in order: each step starts from what the ones before have loaded. */
@EndToEnd
@EnabledIfSystemProperty(named = "twolane.browser", matches = "true")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleIT {
    private static final String SCRIPT = "<script>alert(1)</script>";
    private static final String FEED = """
            name: meters
            time: at
            columns: {sensor: string, at: timestamp, level: {type: long, unit: cm}}
            limits: {bad_rows: 50%}
            history: {}
            stream: {archive_every: 1s}
            views:
              levels: {by: [sensor], measures: {total: sum(level)}}
            reports:
              highest: {sql: "SELECT sensor, max(level) AS level FROM meters_raw GROUP BY sensor"}
            alerts:
              flood: {key: [sensor], when: level > 100}
            dashboard:
              panels:
                - {type: number, title: Total, measure: total}
                - {type: gauge, title: Gauge, measure: total}
                - {type: line, title: All, measure: total, usual: 1}
                - {type: line, title: Each, measure: total, by: sensor}
                - {type: bar, title: Bars, measure: total}
                - {type: share, title: Share, measure: total}
                - {type: heatmap, title: Week, measure: total}
                - {type: table, title: Table}
            """;
    private static final String HISTORY = """
            sensor,at,level
            <script>alert(1)</script>,2016-03-01T08:00:00,30
            <script>alert(1)</script>,2016-03-01T09:00:00,40
            =1+1,2016-03-01T09:00:00,-5
            S1,2016-03-01T09:00:00,<script>alert(1)</script>
            """;
    private static final String DAG = """
            dag_id: console_export
            schedule: "0 3 1 1 *"
            params: {target: nowhere}
            tasks:
              send: {type: shell, command: "test -e console_ready || { echo '<b>no route</b>'; exit 3; }"}
              tell: {type: noop, after: [send]}
            """;
    private static final List<String> PAGES = List.of(
            "/",
            "/dags",
            "/runs",
            "/pools",
            "/variables",
            "/dags/console_export",
            "/dags/console_export?tab=graph&task=send",
            "/dags/console_export?tab=timeline",
            "/dags/console_export?tab=durations",
            "/dags/console_export?tab=source",
            "/feeds/meters",
            "/feeds/meters/files",
            "/feeds/meters/ledger",
            "/feeds/meters/rejects",
            "/feeds/meters/topic",
            "/feeds/meters/lake",
            "/feeds/meters/alerts",
            "/feeds/meters/health",
            "/feeds/meters/reports",
            "/feeds/meters/source",
            "/sql");

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static Stack stack;

    @BeforeAll
    static void declare() {
        stack = Stack.shared();
        stack.addFeed("meters", FEED);
        stack.addDag("console_export", DAG);
    }

    @AfterAll
    static void pause() {
        stack.dags().setPaused("meters_stream", true);
    }

    @Test
    @Order(1)
    void signingInLeadsToThePageThatWasAskedFor() {
        BROWSER.open("/feeds/meters");
        BROWSER.submitSignIn("admin", "not the password");
        BROWSER.sees("[role=alert]", "wrong");
        BROWSER.submitSignIn("admin", Stack.PASSWORD);
        BROWSER.sees("main", "No data yet");
    }

    @Test
    @Order(2)
    void anUploadedFileOfOldHistoryBecomesAChart() throws IOException {
        Path file = Files.writeString(Folders.fresh("upload").resolve("march.csv"), HISTORY);
        BROWSER.click("main", "Upload a file");
        BROWSER.type("input[type=file]", file.toString());
        BROWSER.sees("tbody", "march.csv", "Loaded");
        BROWSER.sees("main .card header", "Success");

        BROWSER.click(".sidebar", "meters");
        BROWSER.sees("[aria-label=Total]", "65 cm");
        readsLastWindow("All", "2016-03-01 09:00 UTC", "35 cm", "From the batch layer");
    }

    @Test
    @Order(3)
    void aLateMessageChangesTheChartWhileASearchKeepsItsFocus() {
        BROWSER.click(".picker > button");
        BROWSER.type(".popover [type=search]", "scr");
        String late = "{\"sensor\": \"" + SCRIPT + "\", \"at\": \"2016-03-01T09:30:00\", \"level\": 200}";
        stack.api().post("/api/feeds/meters/events", late).ok();

        BROWSER.sees("[aria-label=Total]", "265 cm");
        assertThat(BROWSER.driver().switchTo().activeElement().getDomProperty("value"))
                .isEqualTo("scr");
        readsLastWindow("All", "235 cm", "From both layers");
    }

    @Test
    @Order(4)
    void aSensorsNameStaysTextOnEveryPageAndInADownload() throws IOException {
        BROWSER.open("/feeds/meters");
        readsLastWindow("Each", SCRIPT, "=1+1");
        List.of("Bars", "Share", "Table").forEach(panel -> BROWSER.sees("[aria-label=" + panel + "]", SCRIPT));
        BROWSER.click("[aria-label=Table]", "CSV");
        assertThat(BROWSER.downloaded("meters_table_2016-03-01T0800_to_2016-03-01T1000.csv"))
                .anyMatch(line -> line.endsWith(",'=1+1,-5"));

        BROWSER.click(".picker > button");
        BROWSER.click(".popover", SCRIPT);
        BROWSER.driver().navigate().refresh();
        BROWSER.sees("[aria-label=Total]", "270 cm");

        for (String tab : List.of("Rejects", "Alerts", "Reports")) {
            BROWSER.click(".tabs", tab);
            BROWSER.sees(".tabs [aria-current=true]", tab);
            BROWSER.sees("tbody", SCRIPT);
            assertThat(BROWSER.all("main script")).isEmpty();
        }
        BROWSER.click(".tabs", "Pipeline");
        BROWSER.click(".segments", "Topic");
        BROWSER.sees("main", "Lag", "Real-time layer");
        BROWSER.sees("tbody", SCRIPT);
        assertThat(BROWSER.all("main script")).isEmpty();
    }

    @Test
    @Order(4)
    void everyPanelNamesTheSpanThatItReallyCounts() {
        BROWSER.open("/feeds/meters?from=2016-03-01T07:00:00Z&to=2016-03-01T09:15:00Z");

        BROWSER.sees("[aria-label=Total]", "265 cm");
        List.of("Total", "Gauge", "All", "Each", "Bars", "Share", "Table")
                .forEach(panel -> BROWSER.sees("[aria-label=" + panel + "] .note", "2016-03-01 07:00 to 10:00 UTC"));
    }

    @Test
    @Order(5)
    void aFailedTasksLogIsOneClickAwayAndClearingRunsItAgain() {
        BROWSER.open("/?search=console_export");
        BROWSER.click("[aria-label='Trigger console_export']");
        BROWSER.type("[name='param.target']", Keys.END, " else");
        BROWSER.click("dialog", "Trigger");
        BROWSER.click(".attention", "console_export");
        BROWSER.sees(".log", "<b>no route</b>");

        stack.write("dags/console_ready", "");
        BROWSER.click("[aria-label=Task]", "Clear");
        BROWSER.sees("dialog .preview", "2 tasks", "send", "tell");
        BROWSER.click("dialog", "Clear and run again");
        BROWSER.sees("[aria-label=Task] h2", "Success");
        BROWSER.click("[aria-label=Attempts]", "Attempt 1");
        BROWSER.sees(".log", "<b>no route</b>");
        BROWSER.click("[aria-label=Task]", "Task of the run");
        BROWSER.sees("[aria-label=Run]", "Success", "nowhere else");
    }

    @Test
    @Order(6)
    void aQueryGivesATableAChartAndADownload() throws IOException {
        BROWSER.click(".sidebar", "SQL");
        BROWSER.sees(".tables", "meters_raw");
        String sql = "SELECT sensor, min(level) AS low, 9007199254740993 AS id FROM meters_raw GROUP BY sensor";
        BROWSER.type("#sql textarea", sql, Keys.chord(Keys.CONTROL, Keys.ENTER));
        BROWSER.sees("tbody", SCRIPT, "9007199254740993");
        BROWSER.click("main", "Chart");
        BROWSER.sees(".bars", SCRIPT);
        BROWSER.click("main", "CSV");
        assertThat(BROWSER.downloaded("result.csv")).contains("'=1+1,-5,9007199254740993");
    }

    @Test
    @Order(7)
    void aLostConnectionShowsAndMendsItself() {
        BROWSER.click(".sidebar", "Overview");
        BROWSER.sees("tbody", "meters");
        BROWSER.setOffline(true);
        BROWSER.sees(".outage", "The connection is lost");
        BROWSER.sees("tbody", "meters");
        BROWSER.setOffline(false);
        BROWSER.eventually(
                "recovery", () -> assertThat(BROWSER.all(".outage p")).isEmpty());
        assertThat(BROWSER.takeErrors()).allMatch(error -> error.contains("ERR_INTERNET_DISCONNECTED"));
    }

    @Test
    @Order(8)
    void aDroppedFileIsLoadedAndRetractedAndRejectsAreReplayed() {
        BROWSER.open("/feeds/meters/files");
        BROWSER.sees(".drop", "Drop history files");
        ((JavascriptExecutor) BROWSER.driver()).executeScript("""
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File(["sensor,at,level\\nS2,2016-03-02T08:00:00,1000"], "april.csv"));
                document.querySelector(".drop").dispatchEvent(new DragEvent("drop", {dataTransfer}));""");
        Patience.await("the dropped file").until(() -> total() == 1265);

        BROWSER.click("[aria-label='Retract april.csv']");
        BROWSER.click("dialog", "Retract");
        Patience.await("its retraction").until(() -> total() == 265);

        BROWSER.open("/feeds/meters/rejects");
        BROWSER.click("main", "Replay");
        BROWSER.click("dialog", "Replay");
        Patience.await("a replay")
                .until(() -> stack.api()
                        .get("/api/v2/dags/meters_batch/dagRuns")
                        .text()
                        .contains("\"replay\":true"));
    }

    @Test
    @Order(9)
    void aViewerOnAPhoneSeesEveryPageAndNoControl() {
        String viewer = "{\"name\": \"onlooker\", \"role\": \"viewer\", \"password\": \"" + Stack.PASSWORD + "\"}";
        stack.api().post("/api/users", viewer).ok();
        BROWSER.click(".sidebar", "Sign out");
        BROWSER.sees("form", "Password");
        // A poll that was under way when the session ended is rightly refused.
        assertThat(BROWSER.takeErrors()).allMatch(error -> error.contains("status of 401"));
        BROWSER.signIn("onlooker");
        BROWSER.setWidth(375);

        for (String page : PAGES) {
            BROWSER.open(page);
            BROWSER.settles();
            assertThat(BROWSER.all("[role=switch], input[type=file]")).as(page).isEmpty();
            assertThat(BROWSER.texts("main button"))
                    .as(page)
                    .noneMatch(
                            text -> text.matches("(Trigger|Backfill|Clear|Mark|Cancel|Dismiss|Replay|Retract|Load).*"));
            assertThat(BROWSER.driver().executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                    .as("%s fits the screen", page)
                    .isEqualTo(true);
        }
    }

    /** Reads a chart as someone with no mouse would. */
    private static void readsLastWindow(String panel, String... texts) {
        String chart = "[aria-label=" + panel + "] time-chart";
        BROWSER.eventually(panel + "'s tooltip", () -> {
            BROWSER.type(chart, Keys.END);
            assertThat(String.join("", BROWSER.texts(chart + " .tooltip"))).contains(texts);
        });
    }

    private static long total() {
        return stack.api()
                .get("/api/feeds/meters/views/levels?grain=all&by=")
                .json()
                .at("/rows/0/total")
                .asLong();
    }
}
