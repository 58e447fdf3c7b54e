package io.twolane.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Walks the server's own list of routes, so that a new one is covered as soon as it is declared. */
class EveryRouteIT {
    private static TestApi api;

    @BeforeAll
    static void start(@TempDir Path home) {
        api = new TestApi(home);
    }

    @AfterAll
    static void stop() {
        api.close();
    }

    @TestFactory
    Stream<DynamicTest> eachRoleGetsInExactlyWhereItMay() {
        return api.routes().stream()
                .map(route -> DynamicTest.dynamicTest(name(route), () -> {
                    for (Role role : Role.values()) {
                        check(
                                route,
                                role,
                                api.as(role)
                                        .send(
                                                route.method(),
                                                route.path().replaceAll("\\{\\w+}", "1"),
                                                BodyPublishers.noBody()));
                    }
                }));
    }

    private static void check(Route route, Role role, Reply reply) {
        String answer = role + " got " + reply.text();
        if (role.includes(route.role())) {
            assertThat(reply.status()).as(answer).isNotIn(401, 403, 405, 500);
        } else if (role != Role.ANYONE) {
            assertThat(reply.status()).as(answer).isEqualTo(403);
        } else if (route.page()) {
            assertThat(reply.header("Location")).as(answer).startsWith("/login");
        } else {
            assertThat(reply.status()).as(answer).isEqualTo(401);
            assertThat(reply.detail()).contains("sign in");
        }
    }

    @Test
    void onlyHealthTheVersionAndSigningInAreOpen() {
        assertThat(api.routes().stream()
                        .filter(route -> route.role() == Role.ANYONE)
                        .map(EveryRouteIT::name))
                .isSubsetOf(
                        "GET /api/health",
                        "GET /api/v2/monitor/health",
                        "GET /api/v2/version",
                        "POST /auth/token",
                        "POST /auth/token/cli",
                        "GET /login",
                        "POST /login");
    }

    @Test
    void aViewerChangesNothingButTheirOwnCredentials() {
        List<String> own =
                List.of("POST /logout", "PUT /api/me/password", "POST /api/tokens", "DELETE /api/tokens/{name}");

        assertThat(api.routes().stream()
                        .filter(route -> route.role() == Role.VIEWER && route.action() != null)
                        .map(EveryRouteIT::name))
                .isSubsetOf(own);
    }

    @Test
    void theOpenApiDocumentHasThemAll() {
        JsonNode document = api.as(Role.VIEWER).get("/api/openapi.json").json();

        assertThat(api.routes()).extracting(EveryRouteIT::name).doesNotHaveDuplicates();
        assertThat(document.findValuesAsText("operationId")).doesNotHaveDuplicates();
        assertThat(api.routes()).allSatisfy(route -> {
            JsonNode operation =
                    document.get("paths").path(route.path()).path(route.method().toLowerCase(Locale.ROOT));
            assertThat(operation.path("summary").asText()).isNotBlank();
            assertThat(operation.path("x-role").asText()).isEqualTo(route.role().toString());
        });
    }

    @Test
    void everyJsonAnswerButTheDocumentsHasASchemaWithAName() {
        JsonNode document = api.as(Role.VIEWER).get("/api/openapi.json").json();

        assertThat(api.routes().stream()
                        .filter(route -> route.answer().json() != null)
                        .filter(route -> !document.get("paths")
                                .path(route.path())
                                .path(route.method().toLowerCase(Locale.ROOT))
                                .at("/responses/" + route.status() + "/content/application~1json/schema")
                                .has("$ref"))
                        .map(Route::path))
                .containsExactlyInAnyOrder("/api/openapi.json", "/openapi.json", "/api/feeds/{feed}/schema");
        // Two types of one name would be told apart by a number, which a third could change.
        assertThat(document.at("/components/schemas").fieldNames()).toIterable().allMatch(name -> name.matches("\\w+"));
    }

    private static String name(Route route) {
        return route.method() + " " + route.path();
    }
}
