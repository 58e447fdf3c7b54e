package io.twolane.server.http;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Everything that a server answers. Of two routes that match a request, the first declared wins. */
public final class Routes {
    /** Shows an error to a person in a browser. */
    @FunctionalInterface
    public interface ErrorPage {
        String render(int status, String detail);
    }

    private record Translation<E extends Exception>(Class<E> type, Function<E, ApiException> answer) {
        Optional<ApiException> apply(Exception failure) {
            return Optional.of(failure).filter(type::isInstance).map(type::cast).map(answer);
        }
    }

    private final List<Route> routes = new ArrayList<>();
    private final List<Translation<?>> translations = new ArrayList<>();
    private final Map<String, String> assets = new LinkedHashMap<>();
    private final List<String> imageOrigins = new ArrayList<>();
    private @Nullable ErrorPage errorPage;

    public Route.Builder get(String path, Role role, String summary) {
        return new Route.Builder("GET", path, role, summary, false, routes::add);
    }

    public Route.Builder post(String path, Role role, String summary) {
        return new Route.Builder("POST", path, role, summary, false, routes::add);
    }

    public Route.Builder put(String path, Role role, String summary) {
        return new Route.Builder("PUT", path, role, summary, false, routes::add);
    }

    public Route.Builder patch(String path, Role role, String summary) {
        return new Route.Builder("PATCH", path, role, summary, false, routes::add);
    }

    public Route.Builder delete(String path, Role role, String summary) {
        return new Route.Builder("DELETE", path, role, summary, false, routes::add);
    }

    public Route.Builder page(String path, Role role, String summary) {
        return new Route.Builder("GET", path, role, summary, true, routes::add);
    }

    /** Serves a folder of the class path to anyone, under a path such as {@code /assets}. */
    public void assets(String path, String classPathFolder) {
        assets.put(path, classPathFolder);
    }

    /** Lets pages load images from another origin, such as {@code https://tiles.example.org}. */
    public void allowImagesFrom(String origin) {
        imageOrigins.add(origin);
    }

    /** Says what answers an exception of another module, whichever route it comes from. */
    public <E extends Exception> void onError(Class<E> type, Function<E, ApiException> answer) {
        translations.add(new Translation<>(type, answer));
    }

    public void errorPage(ErrorPage page) {
        errorPage = page;
    }

    public List<Route> all() {
        return List.copyOf(routes);
    }

    List<String> imageOrigins() {
        return imageOrigins;
    }

    Map<String, String> assetFolders() {
        return assets;
    }

    Optional<ErrorPage> findErrorPage() {
        return Optional.ofNullable(errorPage);
    }

    Optional<ApiException> translate(Exception failure) {
        return translations.stream()
                .flatMap(translation -> translation.apply(failure).stream())
                .findFirst();
    }
}
