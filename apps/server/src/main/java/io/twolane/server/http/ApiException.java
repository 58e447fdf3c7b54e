package io.twolane.server.http;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An answer other than success. Its message is shown to the caller. */
public final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final String[] location;
    private final transient Map<String, Object> fields = new LinkedHashMap<>();

    public ApiException(int status, String detail) {
        this(status, detail, new String[0]);
    }

    private ApiException(int status, String detail, String[] location) {
        super(detail, null, false, false);
        this.status = status;
        this.location = location;
        fields.put("detail", detail);
    }

    /**
     * A bad value, at a location such as {@code "query", "limit"}. It is a 400, except on Airflow's routes, where it is
     * their 422.
     */
    public static ApiException invalid(String detail, String... location) {
        return new ApiException(400, detail, location.clone());
    }

    /** A fault in a file that was sent as the body. Line 0 stands for the whole file. */
    public static ApiException atLine(int line, String reason) {
        ApiException fault = new ApiException(400, line == 0 ? reason : "line " + line + ": " + reason);
        fault.fields.put("line", line);
        fault.fields.put("reason", reason);
        return fault;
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

    /** Those of the answer's JSON object. */
    Map<String, Object> fields() {
        return fields;
    }

    List<String> location() {
        return List.of(location);
    }
}
