package io.twolane.cli.up;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.home.HomeLock;
import io.twolane.cli.home.StarterHome;
import io.twolane.cli.process.Installation;
import io.twolane.cli.process.ProcessCommands;
import io.twolane.config.Home;
import io.twolane.config.Settings;
import io.twolane.embedded.PortAllocator;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;

/** Restores what a {@code backup} task wrote. The services that the home runs itself are started for the while. */
public final class FolderRestore {
    private static final Duration TICK = Duration.ofMillis(50);
    private static final Duration TIMEOUT = Duration.ofMinutes(3);

    private FolderRestore() {}

    public static void run(Path backup, Home home, PrintWriter out) throws IOException, InterruptedException {
        if (!Files.isRegularFile(backup.resolve("backup.json"))) {
            throw new CommandFailure(backup + " is no backup; name one of the dated folders that the task wrote");
        }
        try (HomeLock lock = HomeLock.acquire(home)) {
            StarterHome starter = new StarterHome(home);
            if (!starter.isFirstStart()) {
                throw new CommandFailure(home.root() + " has been used; restore into a new folder with --home");
            }
            lock.clearLeftovers(out);
            copyMissingFiles(backup.resolve("home"), home.root(), out);
            Files.createDirectories(home.logs());
            ProcessPlan plan =
                    new ProcessPlan(home, Settings.load(home, System.getenv()), Installation.current(), lock.brand());
            plan.addServices(new PortChoice(new PortAllocator(), 0));
            Supervisor supervisor = new Supervisor(home.logs(), line -> {});
            try {
                supervisor.start(plan.tiers().get(0));
                awaitReady(supervisor, home);
                ProcessCommands.faultOf(plan.restore(backup)).ifPresent(fault -> {
                    throw new CommandFailure(fault);
                });
            } finally {
                supervisor.stop();
            }
            starter.markRestored();
        }
    }

    /** What the home has already stays, so that its settings can name other services than the backup's do. */
    private static void copyMissingFiles(Path source, Path home, PrintWriter out) throws IOException {
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = home.resolve(source.relativize(file));
                if (!Files.exists(copy, LinkOption.NOFOLLOW_LINKS)) {
                    Files.createDirectories(copy.getParent());
                    Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
                } else if (Files.mismatch(file, copy) >= 0) {
                    out.println("Keeping the home's own " + source.relativize(file));
                }
            }
        }
    }

    private static void awaitReady(Supervisor supervisor, Home home) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plus(TIMEOUT);
        while (!supervisor.unready().isEmpty()) {
            if (Instant.now().isAfter(deadline)) {
                throw new CommandFailure(
                        String.join(" and ", supervisor.unready()) + " did not start; see " + home.logs());
            }
            Thread.sleep(TICK.toMillis());
            supervisor.tend();
        }
    }
}
