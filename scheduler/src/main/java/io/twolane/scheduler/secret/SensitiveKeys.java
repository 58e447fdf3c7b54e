package io.twolane.scheduler.secret;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.twolane.database.Json;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** A value in a run's conf or a DAG's params counts as a secret when its key says that it is one. */
public final class SensitiveKeys {
    private static final Pattern SENSITIVE = Pattern.compile(
            "passw(or)?d|passphrase|secret|token|authorization|api_?key|private_key", Pattern.CASE_INSENSITIVE);

    private SensitiveKeys() {}

    public static boolean isSensitive(String key) {
        return SENSITIVE.matcher(key).find();
    }

    /** A variable's value as it may be shown: all masked for a sensitive key, and in part if it is JSON that has one. */
    public static String masked(String key, String value) {
        if (isSensitive(key)) {
            return SecretMasker.MASK;
        }
        JsonNode json = jsonIn(value);
        Set<String> found = new HashSet<>();
        mask(json, found);
        return found.isEmpty() ? value : json.toString();
    }

    /** A copy that is fit to show. */
    public static ObjectNode masked(ObjectNode values) {
        ObjectNode copy = values.deepCopy();
        mask(copy, new HashSet<>());
        return copy;
    }

    /** SQL that does what {@link #masked} does, to a column of JSON with no spaces between its parts. */
    public static String maskedInSql(String column) {
        String restOfString = "(?:[^\"\\\\]|\\\\.)*\"";
        return "regexp_replace(%s, '((?:%s)%s:)\"%s', '\\1\"%s\"', 'gi')"
                .formatted(column, SENSITIVE.pattern(), restOfString, restOfString, SecretMasker.MASK);
    }

    /** The texts that {@link #masked} hides. */
    public static Set<String> values(JsonNode values) {
        Set<String> found = new HashSet<>();
        mask(values.deepCopy(), found);
        return found;
    }

    /** The texts to hide of a variable. */
    public static Set<String> values(String key, String value) {
        Set<String> found = values(jsonIn(value));
        if (isSensitive(key)) {
            found.add(value);
        }
        return found;
    }

    private static JsonNode jsonIn(String text) {
        try {
            return Json.MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            return MissingNode.getInstance();
        }
    }

    private static void mask(JsonNode node, Set<String> found) {
        if (node instanceof ObjectNode object) {
            for (Map.Entry<String, JsonNode> entry : object.properties()) {
                if (entry.getValue().isTextual() && isSensitive(entry.getKey())) {
                    found.add(entry.getValue().asText());
                    entry.setValue(object.textNode(SecretMasker.MASK));
                }
            }
        }
        node.forEach(child -> mask(child, found));
    }
}
