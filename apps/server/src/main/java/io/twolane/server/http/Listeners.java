package io.twolane.server.http;

import io.javalin.config.JavalinConfig;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.util.OptionalInt;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.jspecify.annotations.Nullable;

/** The server's ports: one for HTTP, and one for HTTPS if the settings give a certificate. */
public final class Listeners {
    private final Settings settings;
    private final TrustedProxies proxies;
    private final @Nullable ServerCertificate certificate;
    private @Nullable ServerConnector secure;

    /** Throws if the settings are faulty. */
    public Listeners(Settings settings) {
        boolean https = settings.find(Setting.HTTPS_CERTIFICATE).isPresent()
                || settings.find(Setting.HTTPS_KEY).isPresent();
        this.settings = settings;
        this.proxies = new TrustedProxies(settings);
        this.certificate = https ? new ServerCertificate(settings) : null;
    }

    /** Known once the server has started. */
    public OptionalInt httpsPort() {
        return secure == null ? OptionalInt.empty() : OptionalInt.of(secure.getLocalPort());
    }

    void configure(JavalinConfig config) {
        config.jetty.modifyHttpConfiguration(http -> http.addCustomizer(proxies));
        config.jetty.addConnector((server, http) -> bound(
                new ServerConnector(server, new HttpConnectionFactory(http)), Setting.HTTP_HOST, Setting.HTTP_PORT));
        if (certificate != null) {
            config.jetty.addConnector(this::https);
        }
    }

    private ServerConnector https(Server server, HttpConfiguration plain) {
        HttpConfiguration http = new HttpConfiguration(plain);
        // There is one certificate, and the client has checked its name.
        http.addCustomizer(new SecureRequestCustomizer(false));
        secure = new ServerConnector(server, certificate, new HttpConnectionFactory(http));
        return bound(secure, Setting.HTTPS_HOST, Setting.HTTPS_PORT);
    }

    private ServerConnector bound(ServerConnector connector, Setting host, Setting port) {
        connector.setHost(settings.get(host));
        connector.setPort(settings.number(port));
        return connector;
    }
}
