package io.twolane.server.access;

import io.twolane.server.http.ApiException;
import io.twolane.server.http.Caller;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Manages named tokens. Users have their own; an admin has everyone's. */
final class TokenRoutes {
    record NewToken(
            @Nullable String name,
            @Nullable String user,
            @Nullable String role,
            @Nullable String expiresIn) {}

    record Issued(String name, String user, Role role, String token) {}

    /** @param total how many match */
    record Tokens(List<TokenStore.Token> rows, int total) {}

    private final UserStore users;
    private final TokenStore tokens;
    private final AccountCache recent;

    TokenRoutes(UserStore users, TokenStore tokens, AccountCache recent) {
        this.users = users;
        this.tokens = tokens;
        this.recent = recent;
    }

    void register(Routes routes) {
        AccountSearch.declare(routes.get(
                        "/api/tokens", Role.VIEWER, "List the caller's named tokens; for an admin, everyone's."))
                .json(Tokens.class, this::list);
        routes.post("/api/tokens", Role.VIEWER, "Make a named token. Its secret is shown this once.")
                .field("name", Parameter.Type.STRING, "What it is for.")
                .field("user", Parameter.Type.STRING, "Whom it acts as: the caller, unless an admin says otherwise.")
                .field("role", Parameter.Type.STRING, "A role below the user's own.")
                .field("expires_in", Parameter.Type.STRING, "Such as 90d. Without it, the token lasts until revoked.")
                .audit("token.create")
                .status(201)
                .json(Issued.class, this::create);
        routes.delete("/api/tokens/{name}", Role.VIEWER, "Revoke a named token.")
                .query("user", Parameter.Type.STRING, "Whose it is: the caller's, unless an admin says otherwise.")
                .audit("token.revoke")
                .empty(this::revoke);
    }

    private Tokens list(Request request) {
        Caller caller = request.caller();
        AccountSearch search = AccountSearch.of(request);
        List<TokenStore.Token> matching = tokens.list(caller.may(Role.ADMIN) ? null : caller.name()).stream()
                .filter(token -> search.matches(token.role(), token.name(), token.user()))
                .toList();
        return new Tokens(search.page(matching), matching.size());
    }

    private Issued create(Request request) {
        NewToken body = request.body(NewToken.class);
        String name = AccountRules.name(body.name());
        String user = owner(request, body.user());
        Role own = users.find(user).orElseThrow(() -> UserRoutes.unknown(user)).role();
        // A caller who holds a lowered token must not be able to mint a higher one.
        Role most = request.caller().may(own) ? own : request.caller().role();
        Role role = body.role() == null ? most : AccountRules.role(body.role());
        request.audit("name", name);
        request.audit("role", role);
        if (!most.includes(role)) {
            throw new ApiException(403, "this token's role can be at most " + most);
        }
        Duration life = body.expiresIn() == null ? null : AccountRules.life(body.expiresIn());
        String secret = tokens.issue(user, name, role, life)
                .orElseThrow(() -> ApiException.conflict(user + " already has a token '" + name + "'"));
        return new Issued(name, user, role, secret);
    }

    private void revoke(Request request) {
        String name = request.path("name");
        String user = owner(request, request.query("user").orElse(null));
        if (!tokens.revoke(user, name)) {
            throw ApiException.notFound(user + " has no token '" + name + "'");
        }
        recent.forget();
    }

    private static String owner(Request request, @Nullable String given) {
        Caller caller = request.caller();
        String user = given == null ? caller.name() : given;
        request.audit("user", user);
        if (!user.equals(caller.name()) && !caller.may(Role.ADMIN)) {
            throw new ApiException(403, "only an admin may manage another user's tokens");
        }
        return user;
    }
}
