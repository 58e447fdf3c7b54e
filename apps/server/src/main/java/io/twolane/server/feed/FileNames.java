package io.twolane.server.feed;

import io.twolane.server.http.ApiException;
import io.twolane.server.http.Request;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Pattern;

/** What an uploaded file may be called. */
public final class FileNames {
    private static final Pattern NAME = Pattern.compile("(?!\\.)[^/\\\\\\p{Cc}]+");
    private static final int MAX_BYTES = 255;

    private FileNames() {}

    /** The request's {@code {name}}. */
    public static String of(Request request) {
        String name = request.path("name");
        Optional<String> fault = fault(name);
        if (fault.isPresent()) {
            throw ApiException.invalid(fault.get(), "path", "name");
        }
        return name;
    }

    public static Optional<String> fault(String name) {
        return NAME.matcher(name).matches() && name.getBytes(StandardCharsets.UTF_8).length <= MAX_BYTES
                ? Optional.empty()
                : Optional.of(
                        "a file's name has up to 255 bytes, no slash, backslash or control character, and no dot first");
    }
}
