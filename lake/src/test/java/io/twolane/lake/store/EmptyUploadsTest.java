package io.twolane.lake.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.twolane.config.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;

class EmptyUploadsTest {
    @Test
    void anEmptyFileIsSentWithNoChunk() throws IOException {
        List<String> bodies = new CopyOnWriteArrayList<>();
        HttpServer store = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        store.createContext("/", exchange -> {
            try (exchange) {
                bodies.add(exchange.getRequestMethod() + " of "
                        + exchange.getRequestBody().readAllBytes().length);
                exchange.sendResponseHeaders(200, -1);
            }
        });
        store.start();
        Configuration hadoop = new Configuration();
        StoreProperties.hadoop(Settings.of(Map.of(
                        "TWOLANE_S3_ENDPOINT",
                                "http://127.0.0.1:" + store.getAddress().getPort(),
                        "TWOLANE_S3_ACCESS_KEY", "key",
                        "TWOLANE_S3_SECRET_KEY", "secret")))
                .forEach(hadoop::set);

        try (FileSystem files = FileSystem.newInstance(URI.create("s3a://bucket"), hadoop)) {
            files.create(new Path("/mark"), true).close();
        } finally {
            store.stop(0);
        }

        assertThat(bodies).containsExactly("PUT of 0");
    }
}
