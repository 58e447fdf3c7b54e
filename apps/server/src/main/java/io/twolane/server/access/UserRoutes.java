package io.twolane.server.access;

import io.twolane.server.http.ApiException;
import io.twolane.server.http.Caller;
import io.twolane.server.http.Parameter;
import io.twolane.server.http.Request;
import io.twolane.server.http.Role;
import io.twolane.server.http.Routes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Manages users. */
final class UserRoutes {
    record NewUser(
            @Nullable String name,
            @Nullable String password,
            @Nullable String role) {}

    record Change(@Nullable String password, @Nullable String role) {}

    record NewPassword(
            @Nullable String currentPassword, @Nullable String password) {}

    /** @param total how many match */
    record Users(List<UserStore.User> rows, int total) {}

    private final UserStore users;
    private final PasswordVerifier passwords;
    private final PasswordHasher hasher;
    private final AccountCache recent;

    UserRoutes(UserStore users, PasswordVerifier passwords, PasswordHasher hasher, AccountCache recent) {
        this.users = users;
        this.passwords = passwords;
        this.hasher = hasher;
        this.recent = recent;
    }

    void register(Routes routes) {
        routes.get("/api/me", Role.VIEWER, "Say who the caller is.").json(Caller.class, Request::caller);
        routes.put("/api/me/password", Role.VIEWER, "Change the caller's own password.")
                .field("current_password", Parameter.Type.STRING, "The password until now.")
                .field("password", Parameter.Type.STRING, "The new one.")
                .audit("user.password")
                .empty(this::changeOwnPassword);
        AccountSearch.declare(routes.get("/api/users", Role.ADMIN, "List the users."))
                .json(Users.class, this::list);
        routes.post("/api/users", Role.ADMIN, "Add a user.")
                .field("name", Parameter.Type.STRING, "The name to sign in with.")
                .field("password", Parameter.Type.STRING, "At least 8 characters.")
                .field("role", Parameter.Type.STRING, "viewer (the default), operator or admin.")
                .audit("user.add")
                .status(201)
                .json(UserStore.User.class, this::add);
        routes.patch("/api/users/{name}", Role.ADMIN, "Change a user's password or role.")
                .field("password", Parameter.Type.STRING, "At least 8 characters.")
                .field("role", Parameter.Type.STRING, "viewer, operator or admin.")
                .audit("user.change")
                .json(UserStore.User.class, this::change);
        routes.delete("/api/users/{name}", Role.ADMIN, "Remove a user, with their tokens and sessions.")
                .audit("user.remove")
                .empty(this::remove);
    }

    private Users list(Request request) {
        AccountSearch search = AccountSearch.of(request);
        List<UserStore.User> matching = users.list().stream()
                .filter(user -> search.matches(user.role(), user.name()))
                .toList();
        return new Users(search.page(matching), matching.size());
    }

    private UserStore.User add(Request request) {
        NewUser body = request.body(NewUser.class);
        String name = AccountRules.name(body.name());
        Role role = body.role() == null ? Role.VIEWER : AccountRules.role(body.role());
        request.audit("name", name);
        request.audit("role", role);
        if (!users.add(name, role, hasher.hash(AccountRules.password(body.password())))) {
            throw ApiException.conflict("there is already a user '" + name + "'");
        }
        recent.forget();
        return user(name);
    }

    private UserStore.User change(Request request) {
        String name = request.path("name");
        Change body = request.body(Change.class);
        Role role = body.role() == null ? null : AccountRules.role(body.role());
        if (role == null && body.password() == null) {
            throw ApiException.invalid("give 'password', 'role' or both", "body");
        }
        if (role != null) {
            request.audit("role", role);
            if (role != Role.ADMIN && name.equals(UserStore.ADMIN)) {
                throw ApiException.conflict("the user 'admin' always has the role admin");
            }
        }
        request.audit("new_password", body.password() != null);
        if (!users.change(
                name, role, body.password() == null ? null : hasher.hash(AccountRules.password(body.password())))) {
            throw unknown(name);
        }
        recent.forget();
        return user(name);
    }

    private void changeOwnPassword(Request request) {
        NewPassword body = request.body(NewPassword.class);
        String name = request.caller().name();
        String password = AccountRules.password(body.password());
        try {
            passwords.check(request, name, AccountRules.required("current_password", body.currentPassword()));
        } catch (ApiException e) {
            // A 401 would tell the client that it has been signed out.
            throw e.status() == 401 ? new ApiException(403, "the current password is wrong") : e;
        }
        users.change(name, null, hasher.hash(password));
        recent.forget();
    }

    private void remove(Request request) {
        String name = request.path("name");
        if (name.equals(UserStore.ADMIN)) {
            throw ApiException.conflict("the user 'admin' cannot be removed");
        }
        if (!users.remove(name)) {
            throw unknown(name);
        }
        recent.forget();
    }

    private UserStore.User user(String name) {
        return users.list().stream()
                .filter(user -> user.name().equals(name))
                .findFirst()
                .orElseThrow(() -> unknown(name));
    }

    static ApiException unknown(String name) {
        return ApiException.notFound("there is no user '" + name + "'");
    }
}
