package io.twolane.e2e.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.e2e.harness.EndToEnd;
import io.twolane.e2e.harness.Stack;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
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
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** An analyst starts an example, reads its map, follows an incident and marks a bad period, in that order. */
@EndToEnd
@EnabledIfSystemProperty(named = "twolane.browser", matches = "true")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SitePagesIT {
    private static final String WEIR = "<i>Weir</i>";
    private static final String FEED = """
            name: rivers
            paused: true
            identity: [gauge, timestamp]
            every: 1h
            sites: {file: sites/rivers.csv, geojson: sites/rivers.geojson}
            columns: {gauge: string, timestamp: timestamp, level: {type: long, unit: cm}}
            stream: {}
            views:
              levels: {by: [gauge], grains: {1h: forever}, measures: {highest: max(level)}}
            alerts:
              flood: {when: level > 100}
            dashboard:
              range: 24h
              panels:
                - {type: map, title: Levels, measure: highest}
                - {type: map, title: Floods}
            simulator:
              rate: 0.001
              keys: 2
              message: {gauge: "G{key}", timestamp: {time: iso}, level: {id: key}}
              history: {6d: 1h}
            """;

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static Stack stack;

    @BeforeAll
    static void declare() {
        stack = Stack.shared();
        stack.write("sites/rivers.csv", "gauge,name,lat,lon\nG1,Ford,47.20,-3.90\nG2," + WEIR + ",47.22,-3.90\n");
        stack.write("sites/rivers.geojson", """
                {"type": "Feature", "properties": {"gauge": "G2"},
                 "geometry": {"type": "LineString", "coordinates": [[-3.91, 47.22], [-3.89, 47.22]]}}""");
        stack.addFeed("rivers", FEED);
        BROWSER.signIn("admin");
    }

    @AfterAll
    static void pause() {
        List.of("producer", "stream", "batch").forEach(dag -> stack.dags().setPaused("rivers_" + dag, true));
    }

    @Test
    @Order(1)
    void oneSwitchFillsTheMap() {
        BROWSER.open("/feeds/rivers");
        BROWSER.click("[role=switch][aria-checked=false]");

        BROWSER.sees("[aria-label=Levels] site-map", "Ford 1 cm", WEIR + " 2 cm");
        BROWSER.sees("[aria-label=Levels] .legend", "1 cm", "2 cm");
        BROWSER.eventually(
                "the site's own shape",
                () -> assertThat(BROWSER.all("[aria-label=Levels] .shape.valued"))
                        .hasSize(1));
    }

    @Test
    @Order(2)
    void anOpenIncidentNamesItselfAndLeadsToItsChart() {
        String flood = "{\"gauge\": \"G2\", \"timestamp\": \"" + Instant.now() + "\", \"level\": 140}";
        stack.api().post("/api/feeds/rivers/events", flood).ok();
        BROWSER.sees("[aria-label=Floods] site-map", WEIR + " Flood");

        BROWSER.click(".sidebar", "Overview");
        BROWSER.click(".incidents", WEIR + " (G2), 140 cm, since ");

        BROWSER.sees("[aria-label=Levels] site-map", "Ford –", WEIR + " 140 cm");
        assertThat(BROWSER.all("main i")).isEmpty();
    }

    @Test
    @Order(3)
    void aDraggedPeriodBecomesAGapUntilItsMarkIsRemoved() {
        LocalDate first = LocalDate.now(ZoneOffset.UTC).minusDays(4);
        String strip = ".strip[data-key=G1]";
        BROWSER.open("/feeds/rivers/health?from=" + first.minusDays(7) + "&to=" + first.plusDays(3));
        BROWSER.type(strip, Keys.END, Keys.chord(Keys.SHIFT, Keys.LEFT));
        BROWSER.sees(".chosen-period", first.plusDays(1) + " through " + first.plusDays(2) + ": 100%, 48 of 48");

        WebElement cells = BROWSER.all(strip).get(0);
        int width = cells.getSize().getWidth();
        // From the middle of the eighth of ten days to the middle of the ninth.
        new Actions(BROWSER.driver())
                .moveToElement(cells, width / 4, 0)
                .clickAndHold()
                .moveByOffset(width / 10, 0)
                .release()
                .perform();
        BROWSER.click(".chosen-period", "Mark as bad");
        BROWSER.type("[name=reason]", "silted up", Keys.ENTER);

        BROWSER.sees("[aria-label='Marked as bad'] td.number", "48");
        JsonNode exclusion =
                stack.api().get("/api/feeds/rivers/exclusions").json().at("/rows/0");
        assertThat(List.of("key", "from", "to"))
                .map(field -> exclusion.path(field).asText())
                .containsExactly("G1", first + "T00:00:00Z", first.plusDays(2) + "T00:00:00Z");
        BROWSER.type(strip, Keys.END, Keys.END, Keys.chord(Keys.SHIFT, Keys.LEFT));
        BROWSER.sees(".chosen-period", "50%, 24 of 48 periods. Marked as bad: silted up");

        BROWSER.click("[aria-label='Marked as bad']", "Remove");
        BROWSER.click("dialog", "Remove");
        BROWSER.sees(".chosen-period", "100%, 48 of 48");
    }
}
