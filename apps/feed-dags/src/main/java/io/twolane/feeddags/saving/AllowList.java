package io.twolane.feeddags.saving;

import io.twolane.feed.source.FolderSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The setting {@code saving.allow}: servers, mailboxes, folders in buckets, and topics, each in one spelling. */
public record AllowList(List<String> entries) {
    private static final Pattern SERVER =
            Pattern.compile("(?is)(https?|mqtts?)://(\\w[\\w.-]*|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?([/?#].*)?");
    private static final Pattern FOLDER = Pattern.compile("s3a?://([a-z0-9][a-z0-9.-]+(?:/[^/*]+)*)/?");
    private static final Pattern MAILBOX = Pattern.compile("mailto:[^@]+@[\\w.-]+");
    private static final Pattern TOPIC = Pattern.compile("kafka:[\\w.-]+");

    /** Gives an entry in its one spelling. The error does not repeat it, since it may hold a password. */
    static String entry(String text) {
        Matcher server = SERVER.matcher(text);
        if (server.matches() && (server.group(4) == null || server.group(4).equals("/"))) {
            return server(text).orElseThrow();
        }
        Matcher folder = FOLDER.matcher(text);
        if (folder.matches()) {
            return "s3a://" + folder.group(1) + "/";
        }
        if (MAILBOX.matcher(text).matches()) {
            return text.toLowerCase(Locale.ROOT);
        }
        if (TOPIC.matcher(text).matches()) {
            return text;
        }
        throw new IllegalArgumentException(
                "an entry is a server with no path or user, such as https://data.example.org,"
                        + " or s3a://BUCKET/FOLDER/, kafka:TOPIC, mailto:NAME@DOMAIN or mailto:*@DOMAIN");
    }

    /** The scheme and the host of a URL, and its port unless that is the usual one. */
    static Optional<String> server(String url) {
        Matcher parts = SERVER.matcher(url);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String scheme = parts.group(1).toLowerCase(Locale.ROOT);
        int usual = switch (scheme) {
            case "http" -> 80;
            case "https" -> 443;
            case "mqtt" -> 1883;
            default -> 8883;
        };
        int port = parts.group(3) == null ? usual : Integer.parseInt(parts.group(3));
        return Optional.of(
                scheme + "://" + parts.group(2).toLowerCase(Locale.ROOT) + (port == usual ? "" : ":" + port));
    }

    boolean hasServer(String url) {
        return server(url).filter(entries::contains).isPresent();
    }

    boolean hasFolder(FolderSource folder) {
        return entries.stream().anyMatch(folder.toString()::startsWith);
    }

    boolean hasTopic(String topic) {
        return entries.contains("kafka:" + topic);
    }

    /** Some mail servers pass a name with '%' or '!' on to the domain that it spells, so no wildcard covers one. */
    boolean hasMailbox(String address) {
        String lower = address.toLowerCase(Locale.ROOT);
        return entries.contains("mailto:" + lower)
                || (!lower.matches(".*[%!].*") && entries.contains("mailto:*" + lower.substring(lower.indexOf('@'))));
    }
}
