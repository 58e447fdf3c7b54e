package io.twolane.server.http;

/** Tells who sent a request. */
@FunctionalInterface
public interface Authenticator {
    /** Throws an {@link ApiException} with 401, or with 429 after too many wrong passwords. */
    Caller identify(Request request);
}
