package io.twolane.server.http;

import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.ConnectionMetaData;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.util.InetAddressPattern;
import org.eclipse.jetty.util.InetAddressSet;

/** Takes a client's address from {@code X-Forwarded-For}, as far as trusted proxies vouch for it. */
final class TrustedProxies implements HttpConfiguration.Customizer {
    private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final String IPV4 = "(?:" + OCTET + "\\.){3}" + OCTET;
    private static final String IPV6 = "\\p{XDigit}{0,4}:[\\p{XDigit}:.]+";

    /** Some proxies add the client's port. A name is never taken, so nothing is looked up. */
    private static final Pattern HOP =
            Pattern.compile("(" + IPV4 + ")(?::\\d+)?|(\\[" + IPV6 + "])(?::\\d+)?|(" + IPV6 + ")");

    private final InetAddressSet proxies = new InetAddressSet();

    TrustedProxies(Settings settings) {
        settings.list(Setting.HTTP_TRUSTED_PROXIES, TrustedProxies::checked).forEach(proxies::add);
    }

    /** Each proxy adds its peer at the end, so the client is the last one that is no proxy. Earlier ones are its word. */
    InetAddress client(InetAddress peer, List<String> hops) {
        InetAddress client = peer;
        for (int i = hops.size() - 1; i >= 0 && proxies.test(client); i--) {
            Optional<InetAddress> hop = parse(hops.get(i));
            if (hop.isEmpty()) {
                break;
            }
            client = hop.get();
        }
        return client;
    }

    @Override
    public org.eclipse.jetty.server.Request customize(
            org.eclipse.jetty.server.Request request, HttpFields.Mutable responseHeaders) {
        ConnectionMetaData connection = request.getConnectionMetaData();
        if (!(connection.getRemoteSocketAddress() instanceof InetSocketAddress peer)
                || !proxies.test(peer.getAddress())) {
            return request;
        }
        InetAddress client = client(peer.getAddress(), request.getHeaders().getCSV(HttpHeader.X_FORWARDED_FOR, false));
        ConnectionMetaData forwarded = new ConnectionMetaData.Wrapper(connection) {
            @Override
            public SocketAddress getRemoteSocketAddress() {
                return new InetSocketAddress(client, 0);
            }
        };
        return new org.eclipse.jetty.server.Request.Wrapper(request) {
            @Override
            public ConnectionMetaData getConnectionMetaData() {
                return forwarded;
            }
        };
    }

    private static String checked(String range) {
        if (!range.matches("(" + IPV4 + "|" + IPV6 + ")(/\\d{1,3})?")) {
            throw new IllegalArgumentException("'" + range + "' is no address, and no range such as 10.0.0.0/8");
        }
        // Throws for a range that is not well formed.
        InetAddressPattern.from(range);
        return range;
    }

    private static Optional<InetAddress> parse(String hop) {
        Matcher matcher = HOP.matcher(hop.strip());
        try {
            return matcher.matches()
                    ? Optional.of(InetAddress.getByName(matcher.replaceFirst("$1$2$3")))
                    : Optional.empty();
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }
}
