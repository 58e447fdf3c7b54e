package io.twolane.e2e.faults;

import com.sun.net.httpserver.HttpServer;
import io.twolane.embedded.PortAllocator;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** An API that repeats all its records in every answer. The feed has no identity, so one sent twice would show. */
final class PolledOrigin implements SourcedNumbers.Origin {
    private final HttpServer site = HttpServer.create(new InetSocketAddress(PortAllocator.LOOPBACK, 0), 0);
    private volatile long last;

    PolledOrigin() throws IOException {
        site.createContext("/", exchange -> {
            try (exchange) {
                byte[] body = LongStream.rangeClosed(1, last)
                        .mapToObj(Numbers::message)
                        .collect(Collectors.joining(",", "[", "]"))
                        .getBytes(StandardCharsets.UTF_8);
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
            }
        });
        site.start();
    }

    @Override
    public String keys() {
        return "stream: {poll: {url: \"http://127.0.0.1:" + site.getAddress().getPort() + "/\", every: 1s}}";
    }

    @Override
    public void offer(long number) {
        last = number;
    }

    @Override
    public void close() {
        site.stop(0);
    }
}
