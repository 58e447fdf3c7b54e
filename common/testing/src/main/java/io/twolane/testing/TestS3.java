package io.twolane.testing;

import io.twolane.embedded.Ports;
import io.twolane.embedded.S3Service;
import java.util.Map;
import java.util.UUID;

/** One S3 server for all the tests of a JVM, so each test names its own buckets. It stops when the JVM does. */
public final class TestS3 {
    private static final S3Service SERVER = TestChild.start(
            "store",
            (jvm, folder) -> new S3Service(
                    jvm, folder, new Ports().any(), UUID.randomUUID().toString()));

    private TestS3() {}

    public static String endpoint() {
        return SERVER.endpoint();
    }

    /** The {@code TWOLANE_*} variables that point at it, for {@code Settings.of}. */
    public static Map<String, String> environment() {
        return SERVER.environment();
    }
}
