package io.twolane.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.database.Json;
import io.twolane.feed.Feed;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentFigureTest {
    private static final String FEED = """
            name: roads
            columns: {sensor: long, speed: {type: double, unit: km/h}, density: double, status: string}
            stream: {}
            views: {flow: {by: [sensor], grains: {1h: forever}, measures: {n: count(speed), mean: avg(speed)}}}
            reports: {sites: {sql: SELECT 1}}
            alerts:
              jam:
                key: [sensor]
                %s
            """;
    private static final String LOOKUP =
            "\n    lookup: {report: sites, columns: {free: double, lanes: long, gone: long}}";
    private static final JsonNode MATCH = Json.read("""
            {"sensor": 4, "speed": 19, "density": 88, "status": "slow", "free": 90, "lanes": 2, "gone": null,
             "value": 212, "usual": 684}""", JsonNode.class);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            when: speed < coalesce(free / 2, 20)            | speed 19.0 km/h free 90.0
            when: free / 2 > speed                          | speed 19.0 km/h free 90.0
            when: speed < coalesce(gone / 2, 20)            | speed 19.0 km/h null null
            when: sensor > 1 AND speed < 20 AND lanes > 1   | speed 19.0 km/h null null
            when: speed < free / lanes                      | speed 19.0 km/h null null
            when: density > 80 OR density < 1               | density 88.0 null null null
            when: speed < 5 OR density > 80                 | none
            when: status = 'speed'                          | none
            silence: 5m                                     | none
            unusual: {measure: n, below: 50%}               | n 212.0 null the usual 684.0
            unusual: {measure: mean, below: 50%}            | mean 212.0 km/h the usual 684.0
            """)
    void theFigureIsTheOneThatTheAlertCompared(String rule, String expected) {
        Feed feed = Feed.parse("roads.yaml", FEED.formatted(rule.startsWith("when") ? rule + LOOKUP : rule));

        assertThat(IncidentFigure.of(feed, feed.alerts().get(0), MATCH)
                        .map(figure -> figure.name() + " " + figure.value() + " " + figure.unit() + " "
                                + figure.againstName() + " " + figure.against())
                        .orElse("none"))
                .isEqualTo(expected);
    }
}
