package io.twolane.ingestion.site;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.config.ConfigException;
import io.twolane.config.Place;
import java.io.IOException;
import java.util.Map;

/** Checks a GeoJSON file (RFC 7946), so that a fault shows with its place and not as an empty map. */
public final class GeoJsonReader {
    /** The browser draws every point, and the server holds the file as a tree. */
    private static final int MAX_BYTES = 4 << 20;

    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** How many lists stand around each position. */
    private static final Map<String, Integer> DEPTHS =
            Map.of("Point", 0, "MultiPoint", 1, "LineString", 1, "MultiLineString", 2, "Polygon", 2, "MultiPolygon", 3);

    private final String file;
    private int feature;

    private GeoJsonReader(String file) {
        this.file = file;
    }

    /** Gives the file as a compact FeatureCollection, or throws a {@link ConfigException}. */
    public static String read(String file, byte[] content) {
        if (content.length > MAX_BYTES) {
            throw new Place(file, 0).error("a GeoJSON file may have " + (MAX_BYTES >> 20) + " MB; simplify its shapes");
        }
        try {
            return new GeoJsonReader(file).collection(JSON.readTree(content)).toString();
        } catch (JsonProcessingException e) {
            // The parser's own message would quote the file to every viewer.
            int line = e.getLocation() == null ? 0 : Math.max(0, e.getLocation().getLineNr());
            throw new Place(file, line).error("this is not valid JSON");
        } catch (IOException e) {
            throw new Place(file, 0).error("a GeoJSON file must be in UTF-8");
        }
    }

    private ObjectNode collection(JsonNode root) {
        String type = root.path("type").asText();
        JsonNode features = type.equals("Feature") ? JSON.createArrayNode().add(root) : root.path("features");
        if (!features.isArray() || !(type.equals("Feature") || type.equals("FeatureCollection"))) {
            throw new Place(file, 0).error("expected GeoJSON of the type FeatureCollection or Feature");
        }
        for (JsonNode each : features) {
            feature++;
            if (!each.path("type").asText().equals("Feature")) {
                throw fault("its type is not Feature");
            }
            if (each.hasNonNull("geometry")) {
                geometry(each.path("geometry"));
            }
        }
        return JSON.createObjectNode().put("type", "FeatureCollection").set("features", features);
    }

    private void geometry(JsonNode geometry) {
        String type = geometry.path("type").asText();
        Integer depth = DEPTHS.get(type);
        if (depth != null) {
            coordinates(geometry.path("coordinates"), depth, type);
        } else if (type.equals("GeometryCollection")
                && geometry.path("geometries").isArray()) {
            geometry.path("geometries").forEach(this::geometry);
        } else {
            throw fault("its geometry is of no type that GeoJSON has");
        }
    }

    private void coordinates(JsonNode list, int depth, String type) {
        if (!list.isArray()
                || (depth == 0 && !(list.path(0).isNumber() && list.path(1).isNumber()))) {
            throw fault("its coordinates are not those of a " + type);
        }
        if (depth > 0) {
            list.forEach(inner -> coordinates(inner, depth - 1, type));
        } else if (Math.abs(list.path(0).asDouble()) > 360
                || Math.abs(list.path(1).asDouble()) > 90) {
            throw fault(list + " is no longitude and latitude; export the file in WGS 84 (EPSG:4326)");
        }
    }

    private ConfigException fault(String reason) {
        return new Place(file, 0).error("feature " + feature + ": " + reason);
    }
}
