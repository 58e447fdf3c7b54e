package io.twolane.ingestion.kafka;

import io.twolane.config.tls.TrustedAuthorities;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;

/** Kafka did not answer, or refused a request. The message says which, in one line. */
public final class KafkaUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    KafkaUnavailableException(String servers, String action, Throwable cause) {
        super("cannot " + action + ": Kafka at " + servers + explain(cause), cause);
    }

    private static String explain(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        if (root instanceof TimeoutException) {
            return " did not answer in time";
        }
        if (root instanceof AuthorizationException) {
            return " has no ACL that allows it: " + root.getMessage();
        }
        return " failed: " + TrustedAuthorities.explain(root).orElse(root.getMessage());
    }
}
