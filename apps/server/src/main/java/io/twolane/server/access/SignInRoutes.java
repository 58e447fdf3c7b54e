package io.twolane.server.access;

import io.twolane.server.http.ApiException;
import io.twolane.server.http.Caller;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Parameters;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/** Trades a password for a token or a session. */
final class SignInRoutes {
    private static final Duration TOKEN_LIFE = Duration.ofHours(24);

    /** One slash, then printable ASCII with no backslash: browsers read "//host" and "/\host" as another site. */
    private static final Pattern LOCAL_PATH = Pattern.compile("/(?!/)[!-~&&[^\\\\]]{0,2000}");

    record SignedIn(String accessToken, String tokenType, long expiresIn) {}

    private final PasswordVerifier passwords;
    private final TokenStore tokens;
    private final AccountCache recent;

    SignInRoutes(PasswordVerifier passwords, TokenStore tokens, AccountCache recent) {
        this.passwords = passwords;
        this.tokens = tokens;
        this.recent = recent;
    }

    void register(Routes routes) {
        // airflowctl signs in at the second.
        for (String path : List.of("/auth/token", "/auth/token/cli")) {
            routes.post(path, Role.ANYONE, "Trade a password for a Bearer token that lasts a day.")
                    .field("username", Parameter.Type.STRING, "The user's name.")
                    .field("password", Parameter.Type.STRING, "The user's password.")
                    .audit("token.sign_in")
                    .status(201)
                    .json(SignedIn.class, this::token);
        }
        routes.post("/login", Role.ANYONE, "Start a browser's session from the fields username, password and next.")
                .accepts("application/x-www-form-urlencoded")
                .audit("session.start")
                .redirect(this::startSession);
        routes.post("/logout", Role.VIEWER, "End a browser's session.")
                .audit("session.end")
                .redirect(this::endSession);
    }

    /** Where to go after signing in: the place asked for if it is on this site, and else the first page. */
    static String destination(String next) {
        return LOCAL_PATH.matcher(next).matches() ? next : "/";
    }

    private SignedIn token(Request request) {
        // OAuth 2 clients send a form, and curl calls JSON a form unless told otherwise.
        boolean form = request.context().isFormUrlencoded() && !request.looksLikeJson();
        String secret = signIn(
                request,
                field(request, form, "username"),
                field(request, form, "password"),
                TokenStore.Kind.SIGN_IN,
                TOKEN_LIFE);
        return new SignedIn(secret, "bearer", TOKEN_LIFE.toSeconds());
    }

    private static String field(Request request, boolean form, String name) {
        return AccountRules.required(
                name,
                form
                        ? request.form().text(name).orElse(null)
                        : request.body().path(name).textValue());
    }

    private String startSession(Request request) {
        Parameters form = request.form();
        String next = destination(form.text("next").orElse("/"));
        try {
            String user = form.text("username").orElse("");
            String password = form.text("password").orElse("");
            SessionCookie.set(
                    request.context(), signIn(request, user, password, TokenStore.Kind.SESSION, SessionCookie.LIFE));
            return next;
        } catch (ApiException e) {
            String error = e.status() == 429 ? "throttled" : "invalid";
            return "/login?error=" + error + "&next=" + URLEncoder.encode(next, StandardCharsets.UTF_8);
        }
    }

    private String endSession(Request request) {
        SessionCookie.read(request.context()).ifPresent(tokens::end);
        recent.forget();
        SessionCookie.clear(request.context());
        return "/login";
    }

    private String signIn(Request request, String user, String password, TokenStore.Kind kind, Duration life) {
        PasswordVerifier.Proof proof = passwords.check(request, user, password);
        String secret = tokens.signIn(proof, kind, life).orElseThrow(PasswordVerifier::wrong);
        request.signedInAs(new Caller(user, proof.role(), null));
        return secret;
    }
}
