package io.twolane.cli.home;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.HomeOption;
import io.twolane.config.Home;
import io.twolane.config.Setting;
import io.twolane.config.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code twolane backup}. */
@Command(name = "backup", description = "Write a stopped home, with all its data and secrets, to one file.")
public final class BackupCommand implements Callable<Integer> {
    private static final List<Setting> OUTSIDE =
            List.of(Setting.POSTGRES_URL, Setting.KAFKA_SERVERS, Setting.S3_ENDPOINT, Setting.LAKE_ROOT);

    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Mixin
    private HomeOption option = new HomeOption();

    @Parameters(paramLabel = "FILE", description = "The .tar.gz file to create, outside the home.")
    private Path file = Path.of("");

    @Override
    public Integer call() throws IOException, InterruptedException {
        Home home = option.home();
        PrintWriter out = spec.commandLine().getOut();
        if (!Files.isDirectory(home.state())) {
            throw new CommandFailure(home.root() + " is not a home: it has no state folder");
        }
        if (Files.exists(file)) {
            throw new CommandFailure(file + " already exists");
        }
        if (file.toAbsolutePath()
                .resolveSibling(".")
                .toRealPath()
                .startsWith(home.root().toRealPath())) {
            throw new CommandFailure("write the backup outside the home that it holds");
        }
        Settings settings = Settings.load(home, System.getenv());
        try (HomeLock lock = HomeLock.acquire(home)) {
            lock.clearLeftovers(out);
            new BackupWriter(home).write(file);
        }
        out.printf("Wrote %s (%,.1f MB). It holds the home's secrets.%n", file, Files.size(file) / 1e6);
        OUTSIDE.stream()
                .filter(setting -> settings.find(setting).isPresent())
                .forEach(setting -> out.println("Not included: the service at " + setting.key() + "; back it up too."));
        return 0;
    }
}
