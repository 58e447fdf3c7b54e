package io.twolane.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import io.twolane.server.TestClient;
import io.twolane.server.TestClient.Reply;
import io.twolane.server.TestServer;
import io.twolane.server.http.Role;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SessionsIT {
    private static final String SIGN_IN = "username=operator&password=correct+horse&next=%2Fpage%3Fa%3D1";

    private final TestServer server = new TestServer((routes, database) -> {
        routes.page("/page", Role.VIEWER, "A page.").html(request -> "hello");
        routes.post("/api/things/{name}", Role.OPERATOR, "A change.")
                .audit("thing.change")
                .json(ObjectNode.class, request -> {
                    request.audit("size", 3);
                    return Json.MAPPER.createObjectNode();
                });
    });
    private final TestClient form = server.as(Role.ANYONE).with("Content-Type", "application/x-www-form-urlencoded");

    @AfterAll
    void stop() {
        server.close();
    }

    @Test
    void aPageSendsAStrangerToSignInAndBack() {
        assertThat(form.get("/page?a=1").header("Location")).isEqualTo("/login?next=%2Fpage%3Fa%3D1");

        Reply signedIn = form.post("/login", SIGN_IN);

        assertThat(signedIn.header("Location")).isEqualTo("/page?a=1");
        assertThat(signedIn.header("Set-Cookie"))
                .contains("HttpOnly", "SameSite=Lax")
                .doesNotContain("Secure");
        Reply page = browser().get("/page");
        assertThat(page.text()).isEqualTo("hello");
        assertThat(page.header("Content-Security-Policy")).contains("script-src 'self';", "frame-ancestors 'none'");
    }

    @Test
    void theCookieIsSecureBehindTls() {
        assertThat(form.with("X-Forwarded-Proto", "https")
                        .post("/login", SIGN_IN)
                        .header("Set-Cookie"))
                .endsWith("; Secure");
    }

    @Test
    void aWrongPasswordGoesBackToTheForm() {
        Reply reply = form.post("/login", "username=operator&password=guess&next=/page");

        assertThat(reply.header("Location")).isEqualTo("/login?error=invalid&next=%2Fpage");
        assertThat(reply.header("Set-Cookie")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "/dags/a?run=1, /dags/a?run=1",
        "//other.invalid, /",
        "/\\other.invalid, /",
        "https://other.invalid, /",
        "'/\t/other.invalid', /",
        "'/a\r\nSet-Cookie: b', /",
        "javascript:alert(1), /",
        "'', /"
    })
    void signingInLeadsOnlyToThisSite(String next, String destination) {
        assertThat(SignInRoutes.destination(next)).isEqualTo(destination);
    }

    @Test
    void aChangeNeedsItsOwnSessionsCsrfToken() {
        TestClient browser = browser();

        assertThat(browser.post("/api/things/a", "").status()).isEqualTo(403);
        assertThat(browser.with("X-CSRF-Token", csrf(browser()))
                        .post("/api/things/a", "")
                        .status())
                .isEqualTo(403);
        assertThat(browser.with("X-CSRF-Token", csrf(browser))
                        .post("/api/things/a", "")
                        .status())
                .isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({
        "Origin, http://other.invalid",
        "Origin, null",
        "Sec-Fetch-Site, cross-site",
        "Sec-Fetch-Site, same-site"
    })
    void anotherSiteCanNeitherSignInNorUseRememberedCredentials(String header, String value) {
        assertThat(form.with(header, value).post("/login", SIGN_IN).status()).isEqualTo(403);
        assertThat(server.as(Role.ADMIN)
                        .with(header, value)
                        .post("/api/things/a", "")
                        .status())
                .isEqualTo(403);
    }

    @Test
    void signingOutEndsTheSessionOnTheServer() {
        TestClient browser = browser().with("Origin", "http://127.0.0.1:" + form.port());

        assertThat(browser.post("/logout", "csrf_token=" + csrf(browser)).header("Set-Cookie"))
                .contains("Max-Age=0");
        assertThat(browser.get("/api/me").status()).isEqualTo(401);
    }

    @Test
    void theAuditLogHasChangesAndRefusalsButNoStrangers() {
        server.as(Role.OPERATOR).post("/api/things/done", "");
        server.as(Role.VIEWER).post("/api/things/denied", "");
        server.as(Role.ANYONE).post("/api/things/unknown", "");

        JsonNode rows = server.as(Role.ADMIN)
                .get("/api/audit?action=thing.change&limit=2&from=2020-01-01")
                .json()
                .get("rows");

        assertThat(rows)
                .extracting(row -> row.get("user").asText() + " "
                        + row.get("target").asText() + " " + row.get("status") + " " + row.get("detail"))
                .containsExactly("viewer /api/things/denied 403 {}", "operator /api/things/done 200 {\"size\":3}");
    }

    private TestClient browser() {
        return form.with(
                "Cookie", form.post("/login", SIGN_IN).header("Set-Cookie").replaceFirst(";.*", ""));
    }

    private static String csrf(TestClient browser) {
        return browser.get("/api/me").json().get("csrf_token").asText();
    }
}
