package io.twolane.scheduler.value;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.scheduler.dag.Dag;
import io.twolane.scheduler.dag.DagParser;
import io.twolane.scheduler.dag.DagSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParamTypesTest {
    private static final Dag TYPED = dag("""
            params: {city: Paris, days: 7, share: 0.5, dry: false, since: null, at: null, lines: [], code: AB, token: x, free: 1}
            param_types:
              city: {choices: [Paris, Lyon, 75]}
              days: {type: integer, min: 1, max: 31}
              share: {type: number, choices: [0.5, 1]}
              dry: boolean
              since: date
              at: datetime
              lines: {type: list, choices: [A, 1]}
              code: {pattern: "[A-Z]{2}"}
              token: {pattern: x+}
            """);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                   | ``
            {"city": "75", "days": 31, "share": 1.0, "dry": true} | ``
            {"since": "2024-02-29", "at": "2024-01-01 08:00"}    | ``
            {"since": null, "lines": [1, "A"], "free": {}}       | ``
            {"city": "Rome"}              | The param 'city' must be one of Paris, Lyon, 75, not 'Rome'
            {"city": null}                | The param 'city' must be text, not null
            {"days": "7"}                 | The param 'days' must be a whole number, not '7'
            {"days": 1.5}                 | The param 'days' must be a whole number, not 1.5
            {"days": 0}                   | The param 'days' must be at least 1, not 0
            {"days": 32}                  | The param 'days' must be at most 31, not 32
            {"dry": "false"}              | The param 'dry' must be true or false, not 'false'
            {"since": "2023-02-29"}       | The param 'since' must be a date such as 2026-01-31, not '2023-02-29'
            {"since": "2023-02-01T00:00"} | The param 'since' must be a date such as 2026-01-31, not '2023-02-01T00:00'
            {"lines": ["A", "B"]}         | The param 'lines' must be a list of some of A, 1, not 'B'
            {"code": "ABC"}               | The param 'code' must be text that matches [A-Z]{2}, not 'ABC'
            {"token": "hunter2"}          | The param 'token' must be text that matches x+
            {"CITY": "Rome"}              | There is no param 'CITY'; did you mean 'city'?
            """)
    void aConfIsHeldAgainstTheTypes(String conf, String fault) {
        assertThat(String.join("", TYPED.paramTypes().faults(conf(conf)))).isEqualTo(fault);
    }

    @Test
    void textTakesItsParamsTypeOnlyIfItIsAllOfThatType() {
        ObjectNode conf = conf("{'days': '7', 'share': '1 2', 'dry': 'true', 'lines': '[1]', 'city': 75, 'free': '1'}"
                .replace('\'', '"'));

        TYPED.paramTypes().convert(conf);

        assertThat(conf.toString().replace('"', '\''))
                .isEqualTo("{'days':7,'share':'1 2','dry':true,'lines':[1],'city':'75','free':'1'}");
    }

    @Test
    void aParamWithNoDefaultIsRequired() {
        assertThat(dag("param_types: {day: date}\n").paramTypes().faults(conf("{}")))
                .containsExactly("The param 'day' is required");
    }

    @Test
    void anObjectInParamsIsADefaultHoweverItLooks() {
        Dag dag = dag("params: {city: {type: string, default: Paris}}\n");

        assertThat(dag.params()).isEqualTo(conf("{\"city\": {\"type\": \"string\", \"default\": \"Paris\"}}"));
        assertThat(dag.paramTypes().faults(conf("{\"city\": 1, \"other\": 2}"))).isEmpty();
    }

    private static ObjectNode conf(String json) {
        return Json.read(json, ObjectNode.class);
    }

    private static Dag dag(String keys) {
        return DagParser.parse(new DagSource("typed.yaml", keys + "tasks: {a: {type: noop}}"));
    }
}
