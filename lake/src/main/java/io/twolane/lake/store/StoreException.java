package io.twolane.lake.store;

/** The object store did not answer, or refused a request. The message says which, in one line. */
public final class StoreException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StoreException(String message) {
        super(message);
    }
}
