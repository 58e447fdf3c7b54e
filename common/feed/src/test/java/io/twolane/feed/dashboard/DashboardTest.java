package io.twolane.feed.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.twolane.config.ConfigException;
import io.twolane.feed.Feed;
import io.twolane.feed.dashboard.Panel.Figure;
import io.twolane.feed.dashboard.Panel.Source;
import io.twolane.feed.dashboard.Panel.Width;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DashboardTest {
    private static final String FEED = """
            name: pumps
            columns: {pump: string, litres: {type: long, unit: l}, pressure: {type: double, unit: bar}}
            stream: {}
            views:
              flow: {by: [pump], measures: {n: count(litres), litres: sum(litres), top_pressure: max(pressure)}}
              days: {grains: {1d: forever}}
            reports: {fleet: {sql: SELECT 1 AS score}}
            alerts: {burst: {when: pressure > 9}}
            """;

    @Test
    void aFeedThatPicksNoPanelsGetsThemFromItsViews() {
        assertThat(parse("").panels())
                .extracting(Panel::type, Panel::title, Panel::width)
                .containsExactly(
                        tuple(Panel.Type.NUMBER, "Flow: n", Width.THIRD),
                        tuple(Panel.Type.NUMBER, "Flow: litres", Width.THIRD),
                        tuple(Panel.Type.NUMBER, "Flow: top pressure", Width.THIRD),
                        tuple(Panel.Type.LINE, "Flow: n", Width.FULL),
                        tuple(Panel.Type.LINE, "Flow: litres", Width.HALF),
                        tuple(Panel.Type.LINE, "Flow: top pressure by pump", Width.HALF),
                        tuple(Panel.Type.BAR, "Flow: n by pump", Width.HALF),
                        tuple(Panel.Type.TABLE, "Flow: all measures by pump", Width.HALF),
                        tuple(Panel.Type.NUMBER, "Days: count", Width.FULL),
                        tuple(Panel.Type.LINE, "Days: count", Width.FULL));
    }

    @Test
    void aMeasureHasItsColumnsUnitUnlessItCounts() {
        assertThat(panel("{type: table}").figures())
                .containsExactly(
                        new Figure("n", null, true),
                        new Figure("litres", "l", true),
                        new Figure("top_pressure", "bar", false));
    }

    @Test
    void aPanelReadsTheFirstViewUnlessItNamesAnotherSource() {
        assertThat(panel("{type: bar, measure: litres}"))
                .extracting(Panel::source, Panel::name, Panel::by)
                .containsExactly(Source.VIEW, "flow", "pump");
        assertThat(panel("{type: gauge, report: fleet, measure: score}"))
                .extracting(Panel::source, Panel::name, gauge -> gauge.options().max())
                .containsExactly(Source.REPORT, "fleet", 100.0);
        assertThat(panel("{type: number, alert: burst}"))
                .extracting(Panel::source, Panel::title)
                .containsExactly(Source.ALERT, "Burst");
    }

    @Test
    void aMapShowsAMeasureBySiteOrElseOpenIncidents() {
        String maps = "sites: {key: pump}\ndashboard: {panels: [%s]}";
        assertThat(parse(maps.formatted("{type: map, measure: n}, {type: map, alert: burst}, {type: map}"))
                        .panels())
                .extracting(Panel::source, Panel::name, Panel::by, Panel::title)
                .containsExactly(
                        tuple(Source.VIEW, "flow", "pump", "N by pump"),
                        tuple(Source.ALERT, "burst", null, "Burst"),
                        tuple(Source.ALERT, "", null, "Open incidents"));
        assertThatThrownBy(() -> parse(maps.formatted("{type: map, view: days, measure: count}")))
                .hasMessageContaining("needs 'pump' in the 'by' of the view 'days'");
    }

    @Test
    void aRangeAloneKeepsTheUsualPanels() {
        assertThat(parse("dashboard: {range: 6h}"))
                .isEqualTo(new Dashboard(Duration.ofHours(6), parse("").panels()));
    }

    @Test
    void changingTheDashboardRebuildsNothing() {
        Feed before = Feed.parse("pumps.yaml", FEED);
        Feed after = Feed.parse("pumps.yaml", FEED + "dashboard: {panels: [{type: number, measure: n}]}");
        assertThat(after.viewFingerprint()).isEqualTo(before.viewFingerprint());
        assertThat(after.rowFingerprint()).isEqualTo(before.rowFingerprint());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {measure: n}                                  | 'type' is required
            {type: pie}                                   | unknown type 'pie'
            {type: number}                                | 'measure' is required
            {type: number, measure: litre}                | there is no measure 'litre'
            {type: number, view: flo, measure: n}         | there is no view 'flo'
            {type: number, measure: n, top: 3}            | unknown key 'top'
            {type: number, measure: n, range: 0s}         | 'range' must be a second or more
            {type: line, measure: n, by: pumps}           | there is no dimension 'pumps'
            {type: line, measure: n, grain: 5m}           | there is no grain '5m'
            {type: line, measure: n, by: pump, usual: 2}  | cannot go with 'by'
            {type: gauge, measure: n, min: 100}           | 'min' must be below 'max'
            {type: share, measure: top_pressure}          | a count or a sum
            {type: bar, view: days, measure: count}       | has no 'by'
            {type: heatmap, view: days, measure: count}   | needs the grain 1h
            {type: line, report: fleet, measure: score}   | needs a view's time windows
            {type: bar, report: fleet, measure: score}    | 'by' is required
            {type: number, report: feet, measure: score}  | there is no report 'feet'
            {type: map, measure: n}                       | a map needs the feed's 'sites'
            {type: gauge, alert: burst}                   | an alert is shown as a number
            """)
    void aFaultNamesItsLine(String panel, String reason) {
        assertThatThrownBy(() -> panel(panel))
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("pumps.yaml:11", reason);
    }

    private static Panel panel(String yaml) {
        return parse("dashboard:\n  panels:\n    - " + yaml).panels().get(0);
    }

    private static Dashboard parse(String section) {
        return Feed.parse("pumps.yaml", FEED + section).dashboard();
    }
}
