package io.twolane.feeddags.source;

import io.twolane.config.Yaml;
import io.twolane.config.YamlNode;
import io.twolane.database.Json;
import io.twolane.feed.source.PollSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** A URL or {@code connection:NAME} to draft a feed from, as the keys of a {@code poll} section. */
public final class SampleAddress {
    /** What a polled answer is called where a file would have its name. */
    public static final String BODY_NAME = "answer";

    private static final String CONNECTION = "connection:";
    private static final Pattern KEY_IN_QUERY =
            Pattern.compile("(?i)[?&]([^=&]*(key|token|secret|password|signature|appid))=");
    private static final List<String> USUAL_NEXT_LINKS = List.of(
            "next",
            "next_url",
            "next_page",
            "links",
            "links.next",
            "_links.next",
            "meta.next",
            "paging.next",
            "pagination.next",
            "result._links.next",
            "@odata.nextLink",
            "@iot.nextLink");

    private final Map<String, Object> keys = new LinkedHashMap<>();

    /** {@code more} has further keys of the {@code poll} section, each with a value in YAML. */
    public SampleAddress(String address, Map<String, String> more) {
        if (address.startsWith(CONNECTION)) {
            keys.put("connection", address.substring(CONNECTION.length()));
        } else {
            keys.put("url", address);
        }
        keys.put("every", "1m");
        more.forEach((key, value) -> keys.put(
                key,
                Objects.requireNonNullElse(
                        Yaml.parse("--poll", "value: " + value).get("value").plain(), "")));
    }

    public static boolean isAddress(String sample) {
        return sample.matches("https?://.*") || sample.startsWith(CONNECTION);
    }

    /** The keys of the feed's {@code stream} section. */
    public Map<String, ?> stream() {
        return Map.of("poll", keys);
    }

    public YamlNode section() {
        return Yaml.parse("--poll", Json.write(stream())).get("poll");
    }

    /** Asks for the first page just as the feed's source will. The caller checks the answer, and closes it. */
    public SourceAnswer ask(SourceSecrets secrets) throws SourceException, IOException, InterruptedException {
        SourceClient client = new SourceClient(
                PollSource.parse(section()).web(), secrets, Path.of(System.getProperty("java.io.tmpdir")));
        return client.get(client.address(), null);
    }

    /** Has each poll follow the answer's link to its next page, if it has one, and then says so. */
    public Optional<String> followPages(byte[] body) {
        Optional<String> link = keys.containsKey("paging") ? Optional.empty() : nextLink(body);
        link.ifPresent(path -> keys.put("paging", Map.of("next", path)));
        return link.map(path -> "The answer has more pages, which each poll follows by the link at '" + path + "'.");
    }

    /** Where the answer links to its next page. */
    public static Optional<String> nextLink(byte[] body) {
        return USUAL_NEXT_LINKS.stream().filter(path -> holdsLink(body, path)).findFirst();
    }

    /** A warning for each parameter of the URL that looks like a secret. */
    public List<String> exposedSecrets() {
        return KEY_IN_QUERY
                .matcher(String.valueOf(keys.get("url")))
                .results()
                .map(key ->
                        "Every viewer can read a feed file. If '%1$s' is a secret, move it from 'url' to query: {%1$s: {secret: NAME}}."
                                .formatted(key.group(1)))
                .toList();
    }

    private static boolean holdsLink(byte[] body, String path) {
        try {
            return NextLinks.inBody(body, path)
                    .filter(link -> link.matches("(https?://|[/?]).*"))
                    .isPresent();
        } catch (IOException notJson) {
            return false;
        }
    }
}
