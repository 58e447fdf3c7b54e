package io.twolane.e2e.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Stack;
import java.io.IOException;
import java.time.Instant;
import java.time.Month;
import java.time.ZonedDateTime;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** An analyst explores three counters in Paris. Together they count 60 vehicles an hour, and 72 in October. */
@EndToEnd
@EnabledIfSystemProperty(named = "twolane.browser", matches = "true")
class DashboardIT {
    private static final String FEED = """
            name: avenues
            timezone: Europe/Paris
            time: at
            identity: [sensor, at]
            every: 1h
            sites: {key: sensor}
            columns: {sensor: string, at: timestamp, vehicles: long, speed: {type: double, unit: km/h}}
            history: {}
            stream: {}
            views:
              flow:
                by: [sensor]
                grains: {1m: 7d, 1h: forever, 1d: forever}
                measures: {vehicles: sum(vehicles), speed: avg(speed), readings: count()}
            alerts:
              jam: {when: speed < 45}
            dashboard:
              panels:
                - {type: number, title: Total, measure: vehicles}
                - {type: number, title: Present, measure: speed, range: 10m}
                - {type: number, title: Jams, alert: jam}
                - {type: line, title: Volume, measure: vehicles, usual: 2}
                - {type: line, title: Slowest, measure: speed, by: sensor, top: 1, order: lowest}
                - {type: bar, title: Bars, measure: vehicles}
                - {type: table, title: Table}
            """;
    private static final String SITES = """
            sensor,name,district
            S1,Quai Émile Zola,North
            S2,Rue Haute,North
            S3,Pont Neuf,South
            """;
    private static final String API = "/api/feeds/avenues/";
    private static final String OCTOBER = "/feeds/avenues?from=2016-09-30T22:00Z&to=2016-10-31T23:00Z";

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static Stack stack;

    @BeforeAll
    static void load() {
        stack = Stack.shared();
        stack.addFeed("avenues", FEED);
        stack.api().put(API + "sites", SITES).ok();
        stack.api().put(API + "files/counts.csv", history()).ok();
        String exclusion = """
                {"key": "S3", "from": "2016-08-26", "to": "2016-08-27", "reason": "loop cut"}""";
        String run = stack.api()
                .post(API + "exclusions", exclusion)
                .ok()
                .json()
                .get("dag_run_id")
                .asText();
        stack.dags().await("avenues_batch", run, "success");
        BROWSER.signIn("admin");
    }

    @AfterAll
    static void pause() {
        stack.dags().setPaused("avenues_stream", true);
    }

    /** Two readings an hour, so the first hour has only one. */
    private static String history() {
        StringBuilder csv = new StringBuilder("sensor,at,vehicles,speed\n");
        ZonedDateTime time = ZonedDateTime.parse("2016-08-25T08:30+02:00[Europe/Paris]");
        for (; time.getMonth() != Month.NOVEMBER; time = time.plusMinutes(30)) {
            int vehicles = time.getMonth() == Month.OCTOBER ? 6 : 5;
            for (int key = 1; key <= 3; key++) {
                csv.append("S%d,%s,%d,%d\n".formatted(key, time.toInstant(), key * vehicles, key * 30));
            }
        }
        return csv.toString();
    }

    @Test
    void aMonthIsComparedWithTheOneBeforeAndThenOnWeekdayMornings() {
        BROWSER.open(OCTOBER);
        choose("Compare with", "previous");
        BROWSER.sees(panel("Total"), "53,640", "+24.2% against 43,200", "31 days against 30 days, +20.2% per day");
        BROWSER.sees(panel("Table"), "Pont Neuf S3 26,820 +24.2%");

        choose("Hours", "7-9");
        choose("Days", "weekday");
        BROWSER.sees(panel("Total"), "3,024", "+14.5% against 2,640", "21 days with data against 22, +20.0% per day");

        BROWSER.click("[aria-label='Step back']");
        BROWSER.sees(panel("Total"), "2016-09-01 00:00 to 2016-10-01 00:00", "2,640", "the data runs only from");
        assertThat(BROWSER.all(panel("Total") + " .change")).isEmpty();
    }

    @Test
    void aDownloadHasLocalDatesEverySeriesAndThePickedKeysApart() throws IOException {
        BROWSER.open(OCTOBER + "&grain=1d");
        BROWSER.click(".picker > button");
        BROWSER.type(".popover [type=search]", "north");
        BROWSER.click(".popover", "Choose these");
        BROWSER.sees(panel("Total"), "26,820");
        BROWSER.sees(panel("Volume") + " .legend", "Usual");
        BROWSER.click(panel("Volume"), "CSV");

        assertThat(BROWSER.downloaded("avenues_volume_2016-10-01_to_2016-10-31.csv"))
                .contains(
                        "\uFEFFtime,vehicles,usual,vehicles S1 (Quai Émile Zola),vehicles S2 (Rue Haute)",
                        "2016-10-23T00:00:00+02:00,864,864,288,576",
                        "2016-10-30T00:00:00+02:00,900,864,300,600");
    }

    @Test
    void usualLeavesOutAPartialHourAndAnExcludedDay() {
        BROWSER.open("/feeds/avenues?from=2016-09-08T06:00Z&to=2016-09-08T07:00Z&grain=1h");
        readsLastWindow("Usual\n60");
        BROWSER.open("/feeds/avenues?from=2016-09-08T22:00Z&to=2016-09-09T22:00Z&grain=1d");
        readsLastWindow("Usual\n1,440");

        BROWSER.open("/feeds/avenues?from=2016-08-24T22:00Z&to=2016-08-26T22:00Z&grain=1d");
        readsLastWindow("720", "66.7% complete");
        BROWSER.sees(panel("Volume") + " .legend", "Incomplete", "Excluded");
        BROWSER.click("details.excluded summary");
        BROWSER.sees("details.excluded", "Pont Neuf", "loop cut");
    }

    @Test
    void aPanelsMeasureSplitAndHiddenLinesStayInTheAddress() {
        BROWSER.open(OCTOBER);
        BROWSER.click("[aria-label=Grain]", "Week");
        BROWSER.sees(panel("Total"), "2016-09-26 00:00 to 2016-11-07 00:00");
        BROWSER.click(panel("Volume") + " .legend", "Usual");
        BROWSER.click(panel("Bars"), "Options");
        choose("Measure", "speed");
        BROWSER.sees(panel("Speed by sensor"), "Pont Neuf");
        choose("Split by", "site.district");
        BROWSER.driver().navigate().refresh();

        BROWSER.sees(panel("Speed by district"), "South\n90 km/h", "North\n45 km/h");
        BROWSER.sees(panel("Volume") + " .legend [aria-pressed=false]", "Usual");
    }

    @Test
    void aDragZoomsToWholeWindows() {
        BROWSER.open(OCTOBER + "&grain=1d");
        BROWSER.sees(panel("Volume") + " .legend", "Usual");
        WebElement plot = BROWSER.all(panel("Volume") + " .u-over").get(0);
        int day = plot.getRect().getWidth() / 31;
        new Actions(BROWSER.driver())
                .moveToElement(plot, -day * 9 / 4, 0)
                .clickAndHold()
                .moveToElement(plot, day * 9 / 4, 0)
                .release()
                .perform();

        BROWSER.sees(panel("Total"), "2016-10-14 00:00 to 2016-10-19 00:00", "8,640");
        assertThat(BROWSER.driver().getCurrentUrl()).contains("from=2016-10-13T22%3A00%3A00.000Z");
    }

    @Test
    void aJamIsOnTheSpeedChartAndThePresentStandsApartFromThePast() {
        String jam = "{\"sensor\": \"S3\", \"at\": \"%s\", \"speed\": 44}".formatted(Instant.now());
        stack.api().post(API + "events", jam).ok();

        BROWSER.open("/feeds/avenues?range=all");
        BROWSER.sees(panel("Slowest"), "and 1 that stands out now", "Quai Émile Zola", "Pont Neuf");

        BROWSER.open(OCTOBER);
        BROWSER.sees(panel("Present") + ".apart", "Now", "44 km/h");
        BROWSER.sees(panel("Jams") + ".apart .figure", "1");
        BROWSER.click(panel("Bars"), "Rue Haute");
        BROWSER.sees(panel("Jams") + " .figure", "0");
    }

    private static String panel(String title) {
        return ".panel[aria-label='" + title + "']";
    }

    private static void choose(String label, String value) {
        BROWSER.click("select[aria-label='" + label + "'] [value='" + value + "']");
    }

    private static void readsLastWindow(String... texts) {
        String chart = panel("Volume") + " time-chart";
        BROWSER.eventually("the tooltip", () -> {
            BROWSER.type(chart, Keys.END);
            assertThat(String.join("", BROWSER.texts(chart + " .tooltip"))).contains(texts);
        });
    }
}
