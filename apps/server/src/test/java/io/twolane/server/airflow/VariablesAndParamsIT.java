package io.twolane.server.airflow;

import static io.twolane.server.airflow.AirflowApi.column;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.server.TestClient.Reply;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class VariablesAndParamsIT {
    private AirflowApi api;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        api = new AirflowApi(folder);
        api.write("plain.yaml", "tasks: {a: {type: noop}}");
        api.write("typed.yaml", """
                owner: [ada, data-team]
                doc_md: "# Typed"
                schedule: "@daily"
                paused: true
                params: {city: Paris}
                param_types: {city: {choices: [Paris, Lyon]}}
                variables: {api_token: default-token}
                tasks: {a: {type: noop}}
                """);
        api.ok("POST", "/variables", "{'key': 'taken', 'value': ''}");
    }

    @AfterAll
    void stop() {
        api.close();
    }

    @Test
    void aDagShowsItsOwnersDocumentationAndTypes() {
        JsonNode details = api.get("/dags/typed/details");

        assertThat(details.path("owners")).hasToString("[\"ada\",\"data-team\"]");
        assertThat(details.path("doc_md").asText()).isEqualTo("# Typed");
        assertThat(details.path("params")).hasToString("{\"city\":\"Paris\"}");
        assertThat(details.at("/param_types/0/choices")).hasToString("[\"Paris\",\"Lyon\"]");
        assertThat(api.get("/dags/typed/tasks/a").path("owner").asText()).isEqualTo("ada, data-team");
        assertThat(column(api.get("/dags?owners=bob&owners=ada"), "dags", "dag_id"))
                .containsExactly("typed");
        assertThat(api.get("/dagSources/typed").path("content").asText()).contains("{api_token: ***}");
    }

    @Test
    void aSensitiveValueIsNeitherShownNorGivenAwayByItsOrder() {
        api.ok("POST", "/variables", "{'key': 's1_password', 'value': 'zzzz'}");
        api.ok("POST", "/variables", "{'key': 's2_password', 'value': 'aaaa'}");
        api.ok("POST", "/variables", "{'key': 's3_shop', 'value': {'user': 'ada', 'api_key': 'k-123'}}");

        JsonNode listed = api.get("/variables?variable_key_pattern=s1|s2|s3&order_by=_val".replace("|", "%7C"));

        assertThat(column(listed, "variables", "key")).containsSubsequence("s1_password", "s2_password");
        assertThat(column(listed, "variables", "value"))
                .containsExactlyInAnyOrder("***", "***", "{\"user\":\"ada\",\"api_key\":\"***\"}");
    }

    @Test
    void aVariableIsChangedAndDeleted() {
        api.ok("POST", "/variables", "{'key': 'size', 'value': 3, 'description': 'Rows'}");

        JsonNode changed = api.ok(
                "PATCH", "/variables/size?update_mask=value", "{'key': 'size', 'value': '4', 'description': 'x'}");

        assertThat(changed.path("value").asText() + changed.path("description").asText())
                .isEqualTo("4Rows");
        assertThat(api.send("DELETE", "/variables/size", "").status()).isEqualTo(204);
        assertThat(api.send("GET", "/variables/size", "").status()).isEqualTo(404);
    }

    @Test
    void aBulkChangeSaysWhatItDid() {
        JsonNode answer = api.ok("PATCH", "/variables", """
                {'actions': [
                  {'action': 'create', 'entities': [{'key': 'b1', 'value': '1'}, {'key': 'b2', 'value': '2'}]},
                  {'action': 'create', 'entities': [{'key': 'b1', 'value': 'x'}, {'key': 'b3', 'value': 'x'}]},
                  {'action': 'create', 'action_on_existence': 'overwrite', 'entities': [{'key': 'b1', 'value': '3'}]},
                  {'action': 'delete', 'action_on_non_existence': 'skip', 'entities': ['b2', 'b4']}]}""");

        assertThat(answer.at("/create/success")).hasToString("[\"b1\",\"b2\",\"b1\"]");
        assertThat(answer.at("/create/errors/0/status_code").asInt()).isEqualTo(409);
        assertThat(answer.at("/delete/success")).hasToString("[\"b2\"]");
        assertThat(column(api.get("/variables?variable_key_pattern=b"), "variables", "value"))
                .containsExactly("3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            POST  | /variables          | {'key': 'taken', 'value': 'x'} | 409 | already
            POST  | /variables          | {'key': 'a b', 'value': 'x'}   | 400 | must start with a letter
            POST  | /variables          | {'key': 'a', 'value': '\\u0000'} | 422 | a NUL character
            POST  | /variables          | {'key': 'a'}                   | 422 | 'value' is required
            PATCH | /variables/taken    | {'key': 'other', 'value': 'x'} | 400 | cannot be renamed
            PATCH | /variables          | {'actions': [{'action': 'delete', 'entities': ['taken', 3]}]} | 422 | must be an object
            POST  | /dags/typed/dagRuns | {'logical_date': null, 'conf': {'city': 'Rome'}} | 400 | one of Paris, Lyon, not 'Rome'
            POST  | /backfills          | {'dag_id': 'typed', 'from_date': '2024-01-01', 'to_date': '2024-01-02', 'dag_run_conf': {'citty': 'Lyon'}} | 400 | did you mean 'city'?
            """)
    void aFaultyRequestChangesNothing(String method, String path, String body, int status, String error) {
        Reply reply = api.send(method, path, body);

        assertThat(reply.status()).as(reply.text()).isEqualTo(status);
        assertThat(reply.text()).contains(error);
        assertThat(api.get("/variables/taken").path("value").asText()).isEmpty();
        assertThat(api.get("/dags/typed/dagRuns").path("total_entries").asInt()).isZero();
    }
}
