package io.twolane.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.server.ApiContract;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The schemas that come from types, tried through the check that every other test's answers pass. */
class AnswerSchemasTest {
    sealed interface Vehicle permits Bus, Bike {}

    record Bus(int seats) implements Vehicle {}

    record Bike(boolean isElectric) implements Vehicle {}

    record Place(String roadName) {}

    record Sighting(
            Instant seenAt,
            @JsonProperty("by") Role role,
            @JsonUnwrapped Place place,
            @Nullable Vehicle vehicle,
            List<@Nullable Double> speeds,
            List<String> tags,
            Map<String, Long> counts,
            Map<String, @Nullable String> labels,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String note) {}

    private static final Sighting SIGHTING = new Sighting(
            Instant.EPOCH,
            Role.VIEWER,
            new Place("A1"),
            new Bus(40),
            List.of(1.5),
            List.of("wet"),
            Map.of("a", 1L),
            Map.of("a", "b"),
            null);

    private static final Routes ROUTES = new Routes();

    static {
        ROUTES.get("/api/sighting", Role.VIEWER, "One.")
                .jsonOrCsv(Sighting.class, (request, json) -> json.send(SIGHTING));
    }

    private static final ApiContract CONTRACT = new ApiContract(ROUTES.all());

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                   | true
            {"vehicle": null}                    | true
            {"vehicle": {"is_electric": true}}   | true
            {"speeds": [null]}                   | true
            {"labels": {"a": null}}              | true
            {"note": "seen twice"}               | true
            {"note": null}                       | false
            {"seen_at": null}                    | false
            {"seen_at": "yesterday"}             | false
            {"by": "VIEWER"}                     | false
            {"road_name": 1}                     | false
            {"vehicle": {}}                      | false
            {"speeds": null}                     | false
            {"tags": [null]}                     | false
            {"counts": {"a": null}}              | false
            {"counts": {"a": 1.5}}               | false
            {"colour": "red"}                    | false
            """)
    void anAnswerFitsOnlyIfItsTypeCouldHaveGivenIt(String change, boolean fits) {
        ObjectNode answer = Json.MAPPER.<ObjectNode>valueToTree(SIGHTING).setAll(Json.read(change, ObjectNode.class));

        List<String> faults = CONTRACT.faults(ROUTES.all().get(0), 200, "application/json", answer.toString());

        assertThat(faults.isEmpty()).as(faults.toString()).isEqualTo(fits);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            200 | text/csv; charset=utf-8 | a,b              | true
            404 | application/json        | {"detail": "no"} | true
            404 | application/json        | {}               | false
            200 | application/json        | {}               | false
            200 | text/plain              | a,b              | false
            201 | text/csv                | a,b              | false
            """)
    void theStatusAndTheMediaTypeMustBeDeclared(int status, String contentType, String body, boolean fits) {
        assertThat(CONTRACT.faults(ROUTES.all().get(0), status, contentType, body)
                        .isEmpty())
                .isEqualTo(fits);
    }
}
