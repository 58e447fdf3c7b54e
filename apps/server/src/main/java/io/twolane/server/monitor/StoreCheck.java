package io.twolane.server.monitor;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.Optional;
import javax.net.ssl.SSLHandshakeException;

/** Whether the lake's store answers. A server has no client for it, so this signs nothing and reads no object. */
final class StoreCheck {
    private static final int WAIT_MILLIS = 5_000;

    private final Optional<String> address;

    StoreCheck(Settings settings) {
        this.address = settings.find(Setting.LAKE_ROOT)
                .filter(root -> !root.startsWith("s3"))
                .or(() -> settings.find(Setting.S3_ENDPOINT));
    }

    ComponentHealth run() {
        Optional<URI> store = address.map(URI::create).filter(uri -> uri.getHost() != null);
        try {
            if (store.isPresent() && String.valueOf(store.get().getScheme()).startsWith("http")) {
                return request(store.get());
            }
            if (store.isPresent() && store.get().getPort() > 0) {
                return connect(store.get());
            }
            return ComponentHealth.healthy("not checked: the settings give it no host and port");
        } catch (SSLHandshakeException e) {
            return ComponentHealth.degraded(
                    "it answers, with a certificate that the server does not trust; see tls.ca_file");
        } catch (IOException e) {
            return ComponentHealth.unhealthy("not answering");
        }
    }

    private static ComponentHealth request(URI endpoint) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) endpoint.toURL().openConnection();
        try {
            connection.setConnectTimeout(WAIT_MILLIS);
            connection.setReadTimeout(WAIT_MILLIS);
            connection.setInstanceFollowRedirects(false);
            // A refusal of an unsigned request shows that it is there.
            int status = connection.getResponseCode();
            return status < 500
                    ? ComponentHealth.healthy("answering")
                    : ComponentHealth.unhealthy("it answers with status " + status);
        } finally {
            connection.disconnect();
        }
    }

    private static ComponentHealth connect(URI root) throws IOException {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(root.getHost(), root.getPort()), WAIT_MILLIS);
            return ComponentHealth.healthy("taking connections");
        }
    }
}
