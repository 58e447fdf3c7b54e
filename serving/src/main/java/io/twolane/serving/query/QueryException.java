package io.twolane.serving.query;

/** A query that cannot be answered as asked. The message says what to change. */
public final class QueryException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean notFound;

    private QueryException(String message, boolean notFound) {
        super(message);
        this.notFound = notFound;
    }

    static QueryException invalid(String message) {
        return new QueryException(message, false);
    }

    static QueryException notFound(String message) {
        return new QueryException(message, true);
    }

    /** Whether the feed or view is unknown, rather than a parameter wrong. */
    public boolean isNotFound() {
        return notFound;
    }
}
