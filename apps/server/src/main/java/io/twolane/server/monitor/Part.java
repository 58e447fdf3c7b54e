package io.twolane.server.monitor;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The health of one part. Anyone may read it, so its detail holds no address, name or secret. */
record Part(Status status, String detail) {
    /** From best to worst. */
    enum Status {
        HEALTHY,
        /** It works, and somebody should look at it. */
        DEGRADED,
        UNHEALTHY;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Part healthy(String detail) {
        return new Part(Status.HEALTHY, detail);
    }

    static Part degraded(String detail) {
        return new Part(Status.DEGRADED, detail);
    }

    static Part unhealthy(String detail) {
        return new Part(Status.UNHEALTHY, detail);
    }

    static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
