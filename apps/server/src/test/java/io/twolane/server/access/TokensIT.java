package io.twolane.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.twolane.config.Setting;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.TestServer;
import io.twolane.server.http.Role;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TokensIT {
    private final TestServer server = new TestServer((routes, database) -> {});
    private final TestClient admin = server.as(Role.ADMIN);
    private final TestClient stranger = server.as(Role.ANYONE);

    @AfterAll
    void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            application/json                  | {"username":"viewer","password":"correct horse"}
            application/x-www-form-urlencoded | {"username":"viewer","password":"correct horse"}
            application/x-www-form-urlencoded | grant_type=password&username=viewer&password=correct+horse
            """)
    void aPasswordBuysAToken(String type, String body) {
        Reply reply = stranger.with("Content-Type", type).post("/auth/token", body);

        assertThat(reply.status()).isEqualTo(201);
        assertThat(role(stranger.bearer(reply.json().get("access_token").asText())))
                .isEqualTo("viewer");
    }

    @Test
    void airflowsCommandLineSignsInAtItsOwnAddress() {
        Reply reply = stranger.post("/auth/token/cli", "{\"username\":\"viewer\",\"password\":\"correct horse\"}");

        assertThat(role(stranger.bearer(reply.json().get("access_token").asText())))
                .isEqualTo("viewer");
    }

    @Test
    void aWrongOrMissingPasswordBuysNone() {
        assertThat(stranger.post("/auth/token", "{\"username\":\"admin\",\"password\":\"x\"}")
                        .status())
                .isEqualTo(401);
        assertThat(stranger.post("/auth/token", "{\"username\":\"admin\"}").status())
                .isEqualTo(400);
    }

    @Test
    void aNamedTokenWorksUntilRevokedAndIsNeverShownAgain() {
        TestClient operator = server.as(Role.OPERATOR);
        String secret = operator.post("/api/tokens", "{\"name\":\"ci\"}")
                .json()
                .get("token")
                .asText();

        assertThat(role(stranger.bearer(secret))).isEqualTo("operator");
        assertThat(operator.post("/api/tokens", "{\"name\":\"ci\"}").status()).isEqualTo(409);
        assertThat(operator.get("/api/tokens").json().at("/rows/0/last_used_at").isTextual())
                .isTrue();
        assertThat(admin.get("/api/tokens").text() + admin.get("/api/audit").text())
                .contains("\"ci\"")
                .doesNotContain(secret);
        assertThat(server.as(Role.VIEWER).get("/api/tokens").text()).doesNotContain("\"ci\"");
        assertThat(server.as(Role.VIEWER).delete("/api/tokens/ci?user=operator").status())
                .isEqualTo(403);
        assertThat(operator.delete("/api/tokens/ci").status()).isEqualTo(204);
        assertThat(stranger.bearer(secret).get("/api/me").status()).isEqualTo(401);
    }

    @Test
    void aLoweredTokenCannotRaiseItself() {
        TestClient lowered = token(admin, "{\"name\":\"chart\",\"role\":\"viewer\"}");

        assertThat(lowered.get("/api/users").status()).isEqualTo(403);
        assertThat(lowered.post("/api/tokens", "{\"name\":\"up\",\"role\":\"admin\"}")
                        .status())
                .isEqualTo(403);
        assertThat(role(token(lowered, "{\"name\":\"up\"}"))).isEqualTo("viewer");
    }

    @Test
    void tokensFollowTheirUser() {
        admin.post("/api/users", "{\"name\":\"ana\",\"password\":\"first pass\",\"role\":\"operator\"}");
        TestClient named = token(admin, "{\"name\":\"job\",\"user\":\"ana\"}");
        JsonNode signIn = stranger.post("/auth/token", "{\"username\":\"ana\",\"password\":\"first pass\"}")
                .json();

        admin.patch("/api/users/ana", "{\"role\":\"viewer\",\"password\":\"second pass\"}");
        assertThat(role(named)).isEqualTo("viewer");
        assertThat(stranger.bearer(signIn.get("access_token").asText())
                        .get("/api/me")
                        .status())
                .isEqualTo(401);

        admin.delete("/api/users/ana");
        assertThat(named.get("/api/me").status()).isEqualTo(401);
    }

    @Test
    void aTokenExpires() {
        TestClient brief = token(admin, "{\"name\":\"brief\",\"expires_in\":\"1h\"}");
        assertThat(brief.get("/api/me").status()).isEqualTo(200);

        server.database()
                .jdbi()
                .useHandle(handle -> handle.execute(
                        "UPDATE access.tokens SET expires_at = expires_at - interval '1 hour' WHERE name = 'brief'"));
        server.pass(AccountCache.LIFE);

        assertThat(brief.get("/api/me").status()).isEqualTo(401);
    }

    @Test
    void theAdminTokenOfTheSettingsIsAnAdmin() {
        Map<Setting, String> settings = Map.of(Setting.ADMIN_TOKEN, "local-secret");
        try (TestServer local = new TestServer(server.database().address(), settings, (routes, database) -> {})) {
            assertThat(role(local.as(Role.ANYONE).bearer("local-secret"))).isEqualTo("admin");
            assertThat(stranger.bearer("local-secret").get("/api/me").status()).isEqualTo(401);
        }
    }

    private TestClient token(TestClient maker, String body) {
        return stranger.bearer(
                maker.post("/api/tokens", body).json().get("token").asText());
    }

    private static String role(TestClient client) {
        return client.get("/api/me").json().path("role").asText();
    }
}
