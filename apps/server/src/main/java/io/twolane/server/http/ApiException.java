package io.twolane.server.http;

import java.util.List;

/** An answer other than success. Its message is shown to the caller. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final String[] location;

    public ApiException(int status, String detail) {
        this(status, detail, new String[0]);
    }

    private ApiException(int status, String detail, String[] location) {
        super(detail, null, false, false);
        this.status = status;
        this.location = location;
    }

    /**
     * A bad value, at a location such as {@code "query", "limit"}. It is a 400, except on Airflow's routes, where it is
     * their 422.
     */
    public static ApiException invalid(String detail, String... location) {
        return new ApiException(400, detail, location.clone());
    }

    public static ApiException notFound(String detail) {
        return new ApiException(404, detail);
    }

    public static ApiException conflict(String detail) {
        return new ApiException(409, detail);
    }

    public int status() {
        return status;
    }

    public String detail() {
        return String.valueOf(getMessage());
    }

    List<String> location() {
        return List.of(location);
    }
}
