package io.twolane.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.twolane.config.Home;
import io.twolane.config.Settings;
import io.twolane.config.tls.Pem;
import io.twolane.server.TestClient;
import io.twolane.testing.TestAuthority;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListenersTest {
    private static final TestAuthority OLD = TestAuthority.create("Old");
    private static final TestAuthority NEW = TestAuthority.create("New");
    private static final Map<String, String> HTTPS =
            Map.of("TWOLANE_HTTPS_PORT", "0", "TWOLANE_HTTPS_CERTIFICATE", "cert.pem", "TWOLANE_HTTPS_KEY", "key.pem");

    @TempDir
    Path home;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            10.0.0.1    | 203.0.113.9                       | 203.0.113.9
            203.0.113.5 | 203.0.113.9                       | 203.0.113.5
            10.0.0.1    | 198.51.100.1,203.0.113.9          | 203.0.113.9
            10.0.0.1    | 198.51.100.1,203.0.113.9,10.2.3.4 | 203.0.113.9
            10.0.0.1    | 203.0.113.9:4711                  | 203.0.113.9
            ::1         | [2001:db8::7]:4711                | 2001:db8::7
            10.0.0.1    | 2001:db8::7                       | 2001:db8::7
            10.0.0.1    | 203.0.113.9,unknown               | 10.0.0.1
            10.0.0.1    | 999.1.1.1                         | 10.0.0.1
            """)
    void theClientIsTheLastHopThatIsNoTrustedProxy(String peer, String header, String client) throws IOException {
        TrustedProxies proxies =
                new TrustedProxies(settings(Map.of("TWOLANE_HTTP_TRUSTED_PROXIES", "10.0.0.0/8, ::1")));

        assertThat(proxies.client(InetAddress.getByName(peer), List.of(header.split(","))))
                .isEqualTo(InetAddress.getByName(client));
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1, 203.0.113.9", "10.0.0.0/8, 127.0.0.1", "'', 127.0.0.1"})
    void aRequestHasTheForwardedAddressOnlyFromATrustedProxy(String trusted, String address) {
        try (HttpServer server = server(new Listeners(settings(Map.of("TWOLANE_HTTP_TRUSTED_PROXIES", trusted))))) {
            TestClient client = new TestClient(server.start(), Map.of("X-Forwarded-For", "192.0.2.1, 203.0.113.9"));

            assertThat(client.get("/who").text()).isEqualTo(address + " false");
        }
    }

    @Test
    void aRenewedCertificateIsServedOnceItsKeyIsThereToo() throws Exception {
        Files.writeString(home.resolve("cert.pem"), OLD.certificate());
        Files.writeString(home.resolve("key.pem"), OLD.key());
        Listeners listeners = new Listeners(settings(HTTPS));
        try (HttpServer server = server(listeners)) {
            server.start();
            int port = listeners.httpsPort().orElseThrow();
            Files.writeString(home.resolve("cert.pem"), NEW.certificate());
            assertThat(ask(port, OLD)).isEqualTo("127.0.0.1 true");

            Files.writeString(home.resolve("key.pem"), NEW.key());

            assertThat(ask(port, NEW)).isEqualTo("127.0.0.1 true");
            assertThatThrownBy(() -> ask(port, OLD)).isInstanceOf(SSLHandshakeException.class);
        }
    }

    @Test
    void faultySettingsAreNamed() throws IOException {
        assertRefused(Map.of("TWOLANE_HTTP_TRUSTED_PROXIES", "proxy.example"), "'proxy.example' is no address");
        assertRefused(HTTPS, "cert.pem, which is missing");
        Files.writeString(home.resolve("cert.pem"), OLD.certificate());
        assertRefused(Map.of("TWOLANE_HTTPS_CERTIFICATE", "cert.pem"), "set https.key");
        Files.writeString(home.resolve("key.pem"), NEW.key());
        assertRefused(HTTPS, "the key does not belong to the first certificate");
        Files.writeString(home.resolve("key.pem"), OLD.key().replace("PRIVATE", "EC PRIVATE"));
        assertRefused(HTTPS, "openssl pkey");
    }

    private void assertRefused(Map<String, String> environment, String cause) {
        assertThatThrownBy(() -> new Listeners(settings(environment))).hasMessageContaining(cause);
    }

    private Settings settings(Map<String, String> environment) {
        Map<String, String> all = new HashMap<>(environment);
        all.put("TWOLANE_HTTP_PORT", "0");
        return Settings.load(new Home(home), all);
    }

    private static HttpServer server(Listeners listeners) {
        Routes routes = new Routes();
        routes.get("/who", Role.ANYONE, "Say who asks.")
                .text(
                        "text/plain",
                        request -> request.address() + " "
                                + request.context().req().isSecure());
        return new HttpServer(routes, request -> Caller.ANONYMOUS, entry -> {}, listeners);
    }

    private static String ask(int port, TestAuthority trusted) throws Exception {
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, Pem.trusting(trusted.authority()).getTrustManagers(), null);
        HttpRequest request = HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + port + "/who"))
                .build();
        return HttpClient.newBuilder()
                .sslContext(tls)
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }
}
