package io.twolane.server.http;

import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Optional;

/** What keeps another site from acting through a signed-in user's browser. */
final class BrowserRules {
    /** Charts set styles on their elements, so styles may be inline. Scripts never are. */
    private static final String CONTENT_SECURITY_POLICY = "default-src 'self'; script-src 'self'; "
            + "style-src 'self' 'unsafe-inline'; img-src 'self' data:%s; object-src 'none'; base-uri 'none'; "
            + "form-action 'self'; frame-ancestors 'none'";

    private BrowserRules() {}

    static String contentSecurityPolicy(List<String> imageOrigins) {
        return CONTENT_SECURITY_POLICY.formatted(imageOrigins.isEmpty() ? "" : " " + String.join(" ", imageOrigins));
    }

    static void addHeaders(Context context, String contentSecurityPolicy) {
        context.header("Content-Security-Policy", contentSecurityPolicy)
                .header("X-Content-Type-Options", "nosniff")
                .header("X-Frame-Options", "DENY")
                .header("Referrer-Policy", "same-origin");
    }

    /** Covers what no token can: the sign-in form, and Basic credentials that a browser remembers. */
    static void requireSameOrigin(Context context) {
        String site = context.header("Sec-Fetch-Site");
        String origin = context.header("Origin");
        boolean same = site != null
                ? site.equals("same-origin") || site.equals("none")
                : origin == null || origin.replaceFirst("^https?://", "").equalsIgnoreCase(context.header("Host"));
        if (!same) {
            throw new ApiException(403, "a page of another site may not change anything here");
        }
    }

    static void requireCsrfToken(Request request) {
        String expected = request.caller().csrfToken();
        if (expected == null) {
            return;
        }
        String given = Optional.ofNullable(request.context().header("X-CSRF-Token"))
                .or(() -> request.context().isFormUrlencoded() ? request.form().text("csrf_token") : Optional.empty())
                .orElse("");
        if (!MessageDigest.isEqual(expected.getBytes(StandardCharsets.UTF_8), given.getBytes(StandardCharsets.UTF_8))) {
            throw new ApiException(403, "the CSRF token is missing or stale; load the page again");
        }
    }

    /** A browser would answer a Basic challenge with its own dialog, over the console. */
    static void challenge(Context context) {
        boolean browser = context.header("Sec-Fetch-Site") != null || context.header("Referer") != null;
        context.header("WWW-Authenticate", browser ? "Bearer" : "Basic realm=\"Twolane\", charset=\"UTF-8\"");
    }
}
