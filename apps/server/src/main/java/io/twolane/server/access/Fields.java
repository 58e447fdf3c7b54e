package io.twolane.server.access;

import io.twolane.config.Durations;
import io.twolane.server.http.ApiException;
import io.twolane.server.http.Role;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules for what users and tokens are given. */
final class Fields {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._@-]{0,63}");
    private static final int SHORTEST_PASSWORD = 8;
    private static final int LONGEST_PASSWORD = 1000;

    private Fields() {}

    static String required(String field, @Nullable String value) {
        if (value == null) {
            throw ApiException.invalid("'" + field + "' is required", "body", field);
        }
        return value;
    }

    static String name(@Nullable String given) {
        String name = required("name", given);
        if (!NAME.matcher(name).matches()) {
            throw ApiException.invalid(
                    "'" + name + "' cannot be a name: use up to 64 letters, digits, '.', '_', '@' and '-', starting"
                            + " with a letter or digit",
                    "body",
                    "name");
        }
        return name;
    }

    static String password(@Nullable String given) {
        String password = required("password", given);
        if (password.length() < SHORTEST_PASSWORD || password.length() > LONGEST_PASSWORD) {
            throw ApiException.invalid(
                    "a password needs " + SHORTEST_PASSWORD + " to " + LONGEST_PASSWORD + " characters",
                    "body",
                    "password");
        }
        return password;
    }

    static Role role(String given) {
        return Stream.of(Role.VIEWER, Role.OPERATOR, Role.ADMIN)
                .filter(role -> role.toString().equals(given))
                .findFirst()
                .orElseThrow(() -> ApiException.invalid(
                        "'role' must be viewer, operator or admin, not '" + given + "'", "body", "role"));
    }

    static Duration life(String given) {
        Duration life;
        try {
            life = Durations.parse(given);
        } catch (IllegalArgumentException e) {
            throw ApiException.invalid("'expires_in': " + e.getMessage(), "body", "expires_in");
        }
        if (life.isZero()) {
            throw ApiException.invalid("'expires_in' must be more than zero; leave it out for no end", "body");
        }
        return life;
    }
}
