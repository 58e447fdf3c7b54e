package io.twolane.cli.api;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.HomeOption;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code --home} and {@code --url} mixin of a command that talks to a server. */
public final class ServerOption {
    @Mixin
    private HomeOption home = new HomeOption();

    @Option(
            names = "--url",
            paramLabel = "URL",
            defaultValue = "${env:TWOLANE_URL:-}",
            description = "A server to use instead of the home's. Default: $TWOLANE_URL. Sign in with $TWOLANE_TOKEN,"
                    + " or $TWOLANE_USER and $TWOLANE_PASSWORD.")
    private String url = "";

    public ApiClient connect() {
        if (!url.isEmpty()) {
            TrustedAuthorities.install(Settings.of(System.getenv()));
            return new ApiClient(ApiEndpoint.remote(url, System.getenv()));
        }
        return new ApiClient(home.endpoints()
                .map(running -> ApiEndpoint.local(running.http(), running.token(), System.getenv()))
                .orElseThrow(() -> new CommandFailure("nothing is running in "
                        + home.home().root() + ": start 'twolane up', or pass --home or --url")));
    }
}
