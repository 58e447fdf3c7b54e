package io.twolane.server.http;

import org.jspecify.annotations.Nullable;

/**
 * Who sent a request.
 *
 * @param csrfToken what a browser session must send with each change; null for other credentials
 */
public record Caller(String name, Role role, @Nullable String csrfToken) {
    /** The caller of a route that is open to anyone, whose credentials are not looked at. */
    public static final Caller ANONYMOUS = new Caller("anonymous", Role.ANYONE, null);

    public boolean may(Role least) {
        return role.includes(least);
    }
}
