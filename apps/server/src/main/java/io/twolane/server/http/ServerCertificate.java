package io.twolane.server.http;

import io.twolane.config.ConfigException;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.Pem;
import java.security.GeneralSecurityException;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's certificate and key. Each new connection reads their files, so a renewal needs no restart. */
final class ServerCertificate extends SslContextFactory.Server {
    private static final Logger LOG = LoggerFactory.getLogger(ServerCertificate.class);

    private final Settings settings;
    private List<String> seen;
    private SSLContext context;
    private String lastFault = "";

    ServerCertificate(Settings settings) {
        this.settings = settings;
        this.seen = files();
        this.context = load(seen);
        setSslContext(context);
    }

    @Override
    public SSLEngine newSSLEngine() {
        SSLEngine engine = current().createSSLEngine();
        customize(engine);
        return engine;
    }

    @Override
    public SSLEngine newSSLEngine(String host, int port) {
        return newSSLEngine();
    }

    /** A renewal writes two files, and between the two they do not match. */
    private synchronized SSLContext current() {
        try {
            List<String> files = files();
            if (!files.equals(seen)) {
                seen = files;
                context = load(files);
                LOG.info("Serving the new certificate");
            }
        } catch (ConfigException e) {
            String fault = String.valueOf(e.getMessage());
            if (!fault.equals(lastFault)) {
                LOG.warn("The last good certificate is still served: {}", fault);
            }
            lastFault = fault;
        }
        return context;
    }

    private List<String> files() {
        return List.of(settings.fileText(Setting.HTTPS_CERTIFICATE), settings.fileText(Setting.HTTPS_KEY));
    }

    private SSLContext load(List<String> files) {
        try {
            SSLContext loaded = SSLContext.getInstance("TLS");
            loaded.init(Pem.presenting(files.get(0), files.get(1)).getKeyManagers(), null, null);
            return loaded;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw settings.error(Setting.HTTPS_CERTIFICATE, "and https.key cannot be used: " + e.getMessage());
        }
    }
}
