package io.twolane.feeddags.saving;

import io.twolane.config.YamlNode;
import io.twolane.feed.source.IntervalValues;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Limits the servers that a saved feed's sources ask, and keeps each secret with its address. Redirects and next links
 * need no rule, since a source follows them only on the server that it asked.
 */
final class SourceGuard {
    /** A proxy or a framework obeys these, and would pass the request to another site or route with its credentials. */
    private static final Pattern ROUTING_HEADER = Pattern.compile(
            "(?i)host|forwarded|x[-_](forwarded|original|rewrite|host|http[-_]host|http[-_]method|method).*");

    private static final Pattern CLIMBS = Pattern.compile("(?i)(\\.|%2e){2}|%25");
    private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");
    private static final List<String> MQTT_CREDENTIALS = List.of("username", "password", "ca", "certificate", "key");

    private final AllowList allow;

    SourceGuard(AllowList allow) {
        this.allow = allow;
    }

    void check(String feed, YamlNode root, YamlNode file) {
        web(root.get("history").get("fetch"), file.get("history").get("fetch"));
        web(root.get("stream").get("poll"), file.get("stream").get("poll"));
        web(root.get("stream").get("registry"), file.get("stream").get("registry"));
        mqtt(feed, root.get("stream").get("mqtt"), file.get("stream").get("mqtt"));
    }

    /** {@code inFile} is the same section of the operator's file. */
    void web(YamlNode source, YamlNode inFile) {
        if (!source.isPresent()) {
            return;
        }
        boolean sameAddress = sameAddress(source, inFile);
        for (String part : List.of("headers", "query")) {
            source.get(part).entries().forEach((name, value) -> {
                boolean asInFile = sameAddress && same(value, inFile.get(part).get(name));
                if (!asInFile && value.isMap()) {
                    throw value.error(strayedSecret(name));
                }
                if (!asInFile
                        && part.equals("headers")
                        && ROUTING_HEADER.matcher(name).matches()) {
                    throw value.error("a saved feed cannot set the header '" + name + "'");
                }
            });
        }
        if (sameAddress) {
            return;
        }
        if (source.has("connection")) {
            requireBelowConnection(source.get("url"));
        } else {
            requireListed(allow, source.get("url"));
        }
    }

    static void requireListed(AllowList allow, YamlNode url) {
        if (!allow.hasServer(url.text())) {
            throw url.error(AllowList.server(url.text()).orElse("this address")
                    + " is not in the setting saving.allow; have it added there, or use a connection");
        }
    }

    private void mqtt(String feed, YamlNode source, YamlNode inFile) {
        if (!source.isPresent()) {
            return;
        }
        boolean sameAddress = sameAddress(source, inFile);
        boolean hasCredentials = source.has("connection");
        for (String key : MQTT_CREDENTIALS) {
            YamlNode value = source.get(key);
            hasCredentials |= value.isMap();
            if (value.isMap() && !(sameAddress && same(value, inFile.get(key)))) {
                throw value.error(strayedSecret(key));
            }
        }
        // Whoever chooses the certificates to trust can stand in for the broker.
        YamlNode ca = source.get("ca");
        if (hasCredentials && (sameAddress ? !same(ca, inFile.get("ca")) : ca.isPresent())) {
            throw ca.error("a saved feed cannot change 'ca' for a broker that gets a secret or is a connection");
        }
        // A broker hands a session, with its messages, to whoever names it.
        YamlNode client = source.get("client_id");
        if (client.isPresent()
                && !(sameAddress && same(client, inFile.get("client_id")))
                && !client.text().startsWith("twolane-" + feed + "-")) {
            throw client.error("a saved feed's 'client_id' starts with twolane-" + feed + "-");
        }
        boolean asInFile = sameAddress
                && inFile.get("topics").texts().containsAll(source.get("topics").texts());
        if (!asInFile && !source.has("connection")) {
            requireListed(allow, source.get("url"));
        }
    }

    private static void requireBelowConnection(YamlNode url) {
        String path = path(url);
        String filled = new IntervalValues(Instant.EPOCH, Instant.EPOCH, ZoneOffset.UTC).fill(path, value -> value);
        if (CLIMBS.matcher(filled).find() || BROKEN_ESCAPE.matcher(path).find()) {
            throw url.error("a saved feed stays below its connection's path, so 'url' cannot hold '..' or a stray '%'");
        }
    }

    /** The query may differ, so that a page size or a filter can be changed. */
    private static boolean sameAddress(YamlNode source, YamlNode inFile) {
        return inFile.isPresent()
                && same(source.get("connection"), inFile.get("connection"))
                && path(source.get("url")).equals(path(inFile.get("url")));
    }

    /** A '?' inside the pattern of a value is escaped, and starts no query. */
    private static String path(YamlNode url) {
        return url.optional(YamlNode::text).orElse("").replaceFirst("(?s)^((?:\\$\\{[^}]*}|[^?])*+)\\?.*", "$1");
    }

    private static boolean same(YamlNode one, YamlNode other) {
        return one.isMap() == other.isMap() && Objects.equals(texts(one), texts(other));
    }

    private static List<String> texts(YamlNode value) {
        return (value.isMap() ? value.get("secret") : value).texts();
    }

    private static String strayedSecret(String key) {
        return "a saved feed cannot give '" + key
                + "' a secret, unless the feed's file gives it the same one at the same" + " address; use a connection";
    }
}
