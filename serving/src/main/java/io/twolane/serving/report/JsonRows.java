package io.twolane.serving.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads rows that are stored as JSON objects. Numbers keep their spelling. */
public final class JsonRows {
    private static final ObjectReader READER =
            Json.MAPPER.readerFor(ObjectNode.class).without(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES);

    private JsonRows() {}

    public static ObjectNode parse(String row) {
        try {
            return READER.readValue(row);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The row's values for a CSV file, where one that is nested is JSON text. */
    public static List<@Nullable Object> cells(ObjectNode row) {
        return row.valueStream().<@Nullable Object>map(JsonRows::cell).toList();
    }

    private static @Nullable Object cell(JsonNode value) {
        if (value.isNull()) {
            return null;
        }
        if (value.isNumber()) {
            return value.numberValue();
        }
        return value.isContainerNode() ? Json.write(value) : value.asText();
    }
}
