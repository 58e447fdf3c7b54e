package io.twolane.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.database.Database;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.TestServer;
import java.io.ByteArrayInputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ErrorsIT {
    record Thing(String fullName, int size) {}

    private final TestServer server = new TestServer(ErrorsIT::register);
    private final TestClient client = server.as(Role.VIEWER);

    private static void register(Routes routes, Database database) {
        routes.post("/api/things", Role.VIEWER, "Echo.")
                .unaudited()
                .json(Thing.class, request -> request.body(Thing.class));
        routes.get("/api/things/{name}", Role.VIEWER, "Echo.")
                .json(Thing.class, request -> new Thing(request.path("name"), request.limit(1, 10)));
        routes.get("/api/v2/things", Role.VIEWER, "Echo.").json(Integer.class, request -> request.limit(1, 10));
        routes.get("/api/bug", Role.VIEWER, "Fail.").json(Integer.class, request -> Integer.parseInt("a secret"));
        routes.get("/api/away", Role.VIEWER, "Lose the database.")
                .json(
                        Integer.class,
                        request -> database.jdbi()
                                .withHandle(handle -> handle.execute("SELECT pg_terminate_backend(pg_backend_pid())")));
        routes.get("/api/half", Role.VIEWER, "Fail late.").download("application/zip", request -> {
            request.context().outputStream().write(new byte[1 << 20]);
            throw new ApiException(503, "too late to say");
        });
    }

    @AfterAll
    void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            POST | /api/things                   | {"size":                | 400 | not valid JSON (line 1
            POST | /api/things                   | {} {}                   | 400 | not valid JSON
            POST | /api/things                   | []                      | 400 | must be a JSON object
            POST | /api/things                   | {"size":"many"}         | 400 | 'size' has a value of the wrong type
            POST | /api/things                   | {"size":1.5}            | 400 | 'size' has a value of the wrong type
            POST | /api/things                   | {"size":1e999999}       | 400 | out of range
            POST | /api/things                   | {"sise":1}              | 400 | did you mean 'size'?
            POST | /api/things                   | {"full_name":"\\u0000"} | 400 | NUL
            GET  | /api/things/a%00              | ``                      | 400 | ``
            GET  | /api/things/a?limit=%00       | ``                      | 400 | NUL
            GET  | /api/things/a?limit=11        | ``                      | 400 | from 0 to 10
            GET  | /api/things/a?limit=1&limit=2 | ``                      | 400 | only once
            GET  | /api/nothing                  | ``                      | 404 | no route /api/nothing
            PUT  | /api/things                   | ``                      | 405 | takes POST, not PUT
            GET  | /api/bug                      | ``                      | 500 | its log has the cause
            GET  | /api/away                     | ``                      | 503 | PostgreSQL is not answering
            """)
    void everyErrorIsJsonWithItsCause(String method, String path, String body, int status, String detail) {
        Reply reply = client.send(method, path, BodyPublishers.ofString(body));

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.header("Content-Type")).startsWith("application/json");
        assertThat(reply.detail()).isNotEmpty().contains(detail).doesNotContain("a secret");
    }

    @Test
    void airflowsRoutesGiveAirflowsValidationError() {
        Reply reply = client.get("/api/v2/things?limit=x");

        assertThat(reply.status()).isEqualTo(422);
        assertThat(reply.json().at("/detail/0/loc")).hasToString("[\"query\",\"limit\"]");
    }

    @Test
    void aBodyIsJsonWhateverItIsCalled() {
        String thing = "{\"full_name\":\"é&=%\",\"size\":2}";

        assertThat(client.with("Content-Type", "application/x-www-form-urlencoded")
                        .post("/api/things", thing)
                        .text())
                .isEqualTo(thing);
    }

    @Test
    void aBodyOfUnknownLengthIsStoppedAtTheLimit() {
        byte[] body = new byte[(1 << 20) + 1];

        Reply reply =
                client.send("POST", "/api/things", BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)));

        assertThat(reply.status()).isEqualTo(413);
    }

    @Test
    void anAnswerThatFailsHalfwayDoesNotLookWhole() {
        assertThatThrownBy(() -> client.get("/api/half")).isInstanceOf(UncheckedIOException.class);
    }

    @Test
    void aChangeMustSayWhetherItIsAudited() {
        assertThatThrownBy(() -> new Routes().post("/a", Role.ADMIN, "A.").empty(request -> {}))
                .hasMessageContaining("audit");
    }

    @ParameterizedTest
    @CsvSource({
        "2026-01-05, 2026-01-04T23:00:00Z",
        "2026-01-05T08:15, 2026-01-05T07:15:00Z",
        "2026-01-05+08:15:02.5, 2026-01-05T07:15:02.5Z",
        "2026-01-05T08:15:00Z, 2026-01-05T08:15:00Z",
        "2026-01-05T08:15:00+03:00, 2026-01-05T05:15:00Z",
        "2026-01-05T08:15:00%2B03:00, 2026-01-05T05:15:00Z"
    })
    void timesAreReadAsPeopleTypeThem(String text, Instant time) {
        assertThat(Parameters.parse("from=" + text, "query").time("from", ZoneId.of("Europe/Paris")))
                .contains(time);
    }
}
