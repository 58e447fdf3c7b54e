package io.twolane.server.feed;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.server.http.WrittenAs;
import io.twolane.serving.query.ViewAnswer;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a view's rows straight to the connection, with no tree of objects in between. */
@WrittenAs(ObjectNode[].class)
final class ViewJson extends JsonSerializable.Base {
    private static final int LONG_DIGITS = 18;

    private final ViewAnswer answer;
    private final TimeTexts times = new TimeTexts();

    ViewJson(ViewAnswer answer) {
        this.answer = answer;
    }

    @Override
    public void serialize(JsonGenerator json, SerializerProvider provider) throws IOException {
        json.writeStartArray();
        rows(json);
        json.writeEndArray();
    }

    @Override
    public void serializeWithType(JsonGenerator json, SerializerProvider provider, TypeSerializer type)
            throws IOException {
        serialize(json, provider);
    }

    private void rows(JsonGenerator json) throws IOException {
        SerializableString[] names = answer.columns().stream()
                .map(column -> new SerializedString(column.name()))
                .toArray(SerializableString[]::new);
        for (List<@Nullable Object> row : answer.rows()) {
            json.writeStartObject();
            for (int i = 0; i < names.length; i++) {
                json.writeFieldName(names[i]);
                value(json, row.get(i));
            }
            json.writeEndObject();
        }
    }

    private void value(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof Double number) {
            json.writeNumber(number);
        } else if (value instanceof Long number) {
            json.writeNumber(number);
        } else if (value instanceof BigDecimal number) {
            decimal(json, number);
        } else if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Instant time) {
            byte[] text = times.of(time);
            json.writeRawUTF8String(text, 0, text.length);
        } else if (value == null) {
            json.writeNull();
        } else {
            json.writeObject(value);
        }
    }

    /** Most are sums of whole numbers, which as longs need no text made for them. */
    private static void decimal(JsonGenerator json, BigDecimal number) throws IOException {
        if (number.scale() == 0 && number.precision() <= LONG_DIGITS) {
            json.writeNumber(number.longValue());
        } else {
            json.writeNumber(number);
        }
    }
}
