package io.twolane.feed;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A short name for parts of a declaration. One that changes without need costs a recomputation, never a result. */
final class Fingerprint {
    private Fingerprint() {}

    static String of(@Nullable Object... parts) {
        return UUID.nameUUIDFromBytes(Arrays.toString(parts).getBytes(StandardCharsets.UTF_8))
                .toString();
    }
}
