package io.twolane.server.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.ObjectWriter;
import io.javalin.http.Context;
import io.twolane.database.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The one way to send JSON. It takes only the type that the route has declared. */
public final class JsonReply<T> {
    static final String MEDIA_TYPE = "application/json";

    private static final ObjectWriter STREAMING = Json.MAPPER
            .writer()
            .with(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .without(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .without(StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .without(StreamWriteFeature.FLUSH_PASSED_TO_STREAM);

    private final Context context;

    JsonReply(Context context) {
        this.context = context;
    }

    public void send(T answer) {
        try {
            context.contentType(MEDIA_TYPE).result(Json.MAPPER.writeValueAsBytes(answer));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a large answer straight to the connection. */
    public void stream(T answer) throws IOException {
        STREAMING.writeValue(context.contentType(MEDIA_TYPE).outputStream(), answer);
    }

    /** Passes on JSON that a worker has written from the declared type, so that no number changes its digits. */
    public void relay(String written) {
        context.contentType(MEDIA_TYPE).result(written.getBytes(StandardCharsets.UTF_8));
    }
}
