package io.twolane.server.access;

import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Route;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which users or tokens a request asks for. With no parameters it is all of them. */
record AccountSearch(String text, @Nullable Role role, int limit, int offset) {
    static Route.Builder declare(Route.Builder route) {
        return route.query("search", Parameter.Type.STRING, "Text to find in a name.")
                .query("role", Parameter.Type.STRING, "Only those with this role.")
                .paged();
    }

    static AccountSearch of(Request request) {
        return new AccountSearch(
                request.query("search").orElse("").strip().toLowerCase(Locale.ROOT),
                request.query().choice("role", Role.class).orElse(null),
                request.limit(Integer.MAX_VALUE, Integer.MAX_VALUE),
                request.offset());
    }

    boolean matches(Role held, String... names) {
        return (role == null || role == held)
                && Stream.of(names)
                        .anyMatch(name -> name.toLowerCase(Locale.ROOT).contains(text));
    }

    <T> List<T> page(List<T> matching) {
        return matching.stream().skip(offset).limit(limit).toList();
    }
}
