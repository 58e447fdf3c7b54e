package io.twolane.cli;

import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import io.twolane.config.tls.TrustedAuthorities;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The {@code --home} mixin, and through it what a client needs to reach the platform that runs there. */
public final class HomeOption {
    @Option(
            names = "--home",
            paramLabel = "DIR",
            defaultValue = "${env:TWOLANE_HOME:-home}",
            description = "The home folder. Default: $TWOLANE_HOME, else ./home.")
    private Path root = Path.of("home");

    public Home home() {
        return new Home(root);
    }

    /** Where the home's {@code twolane up} listens, if one is running. */
    public Optional<Endpoints> endpoints() {
        return Endpoints.read(home()).filter(Endpoints::isLive);
    }

    /** The home's settings, with the addresses and secrets of the services that its {@code twolane up} runs. */
    public Settings settings() {
        Map<String, String> environment = new HashMap<>();
        endpoints().ifPresent(endpoints -> environment.putAll(endpoints.environment()));
        System.getenv().forEach((name, value) -> {
            if (!value.isEmpty()) {
                environment.put(name, value);
            }
        });
        Settings settings = Settings.load(home(), environment);
        TrustedAuthorities.install(settings);
        return settings;
    }

    /** As {@link #settings()}, for a command that cannot work without the given service's address. */
    public Settings settingsWith(Setting address) {
        Settings settings = settings();
        if (settings.find(address).isEmpty()) {
            throw new CommandFailure("nothing is running in " + home().root()
                    + ": start 'twolane up', pass --home, or set " + address.variable());
        }
        return settings;
    }
}
