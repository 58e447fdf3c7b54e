package io.twolane.server.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import org.eclipse.jetty.http.QuotedQualityCSV;
import org.jspecify.annotations.Nullable;

/** One request. Each reader throws an {@link ApiException} that names the value at fault. */
public final class Request {
    private static final int MAX_BODY_BYTES = 1 << 20;

    private final Context context;
    private final Map<String, Object> auditDetail = new LinkedHashMap<>();
    private Caller caller = Caller.ANONYMOUS;
    private @Nullable Parameters query;
    private byte @Nullable [] body;

    Request(Context context) {
        this.context = context;
    }

    /** Javalin's own view, for headers, cookies and answers that are not JSON. */
    public Context context() {
        return context;
    }

    public Caller caller() {
        return caller;
    }

    /** Names the caller, once its credentials have been checked. */
    public void signedInAs(Caller identified) {
        caller = identified;
    }

    /** The client's address: the peer's, unless that is a trusted proxy. */
    public String address() {
        return context.req().getRemoteAddr();
    }

    public String path(String name) {
        try {
            return Parameters.withoutNul(context.pathParam(name), "path", name);
        } catch (IllegalArgumentException e) {
            throw ApiException.invalid("'" + name + "' is not properly percent-encoded", "path", name);
        }
    }

    public Parameters query() {
        if (query == null) {
            query = Parameters.parse(Optional.ofNullable(context.queryString()).orElse(""), "query");
        }
        return query;
    }

    public Optional<String> query(String name) {
        return query().text(name);
    }

    /** Every value of a parameter that may be repeated. */
    public List<String> queries(String name) {
        return query().all(name);
    }

    /** A time, read as UTC if it has no offset. */
    public Optional<Instant> time(String name) {
        return query().time(name, ZoneOffset.UTC);
    }

    public int limit(int fallback, int most) {
        return query().integer("limit", 0, most).orElse(fallback);
    }

    public int offset() {
        return query().integer("offset", 0, Integer.MAX_VALUE).orElse(0);
    }

    /** The address of the page after this one, which also goes into a {@code Link} header. */
    public String nextPage(int limit) {
        StringJoiner next = new StringJoiner("&", context.path() + "?", "");
        query().without("offset")
                .forEach((name, values) ->
                        values.forEach(value -> next.add(URLEncoder.encode(name, StandardCharsets.UTF_8) + "="
                                + URLEncoder.encode(value, StandardCharsets.UTF_8))));
        next.add("offset=" + ((long) offset() + limit));
        context.header("Link", "<" + next + ">; rel=\"next\"");
        return next.toString();
    }

    /** Whether the Accept header asks for this media type ahead of JSON. */
    public boolean prefers(String mediaType) {
        QuotedQualityCSV accepted = new QuotedQualityCSV();
        accepted.addValue(Objects.requireNonNullElse(context.header("Accept"), ""));
        return accepted.getValues().stream()
                .map(value -> value.split(";", 2)[0].strip().toLowerCase(Locale.ROOT))
                .filter(type -> type.equals(mediaType) || type.equals("application/json"))
                .findFirst()
                .filter(mediaType::equals)
                .isPresent();
    }

    /** The body as a browser's form. */
    public Parameters form() {
        return Parameters.parse(new String(bytes(), StandardCharsets.UTF_8), "body");
    }

    public boolean looksLikeJson() {
        return new String(bytes(), StandardCharsets.UTF_8).stripLeading().startsWith("{");
    }

    /** The body as a JSON object, whatever its Content-Type. No body is an empty object. */
    public ObjectNode body() {
        return JsonBody.parse(bytes());
    }

    /** The body as a record with snake_case names. A field that the record lacks is an error. */
    public <T> T body(Class<T> type) {
        return JsonBody.convert(body(), type);
    }

    /** The body as it arrives. Reading past the limit is a 413. */
    public InputStream stream(long maxBytes) throws IOException {
        if (context.isMultipart()) {
            throw new ApiException(415, "send the content itself as the body, as 'curl -T FILE' does, not as a form");
        }
        return LimitedBody.open(context.req(), maxBytes);
    }

    /** Adds a fact to this request's entry in the audit log, which already has the caller and the path. */
    public void audit(String name, Object value) {
        auditDetail.put(name, value);
    }

    Map<String, Object> auditDetail() {
        return auditDetail;
    }

    private byte[] bytes() {
        if (body == null) {
            try {
                body = stream(MAX_BODY_BYTES).readAllBytes();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return body;
    }
}
