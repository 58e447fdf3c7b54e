package io.twolane.cli.home;

import io.twolane.config.Home;
import io.twolane.embedded.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Fills a new home from the starter folder, and remembers whether the home has ever been ready. */
public final class StarterHome {
    private final Home home;
    private final Path copiedList;
    private final Path started;

    public StarterHome(Home home) {
        this.home = home;
        this.copiedList = home.state().resolve("starter-files");
        this.started = home.state().resolve("started");
    }

    /** Copies once only, so that what a user deletes stays deleted, and never over a user's file. */
    public void fillFrom(Path source) throws IOException {
        for (Path folder : List.of(home.feeds(), home.dags(), home.root().resolve("history"), home.logs())) {
            Files.createDirectories(folder);
        }
        if (Files.exists(copiedList)) {
            return;
        }
        List<String> copied = new ArrayList<>();
        try (Stream<Path> files = Files.walk(source)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                Path name = source.relativize(file);
                Path copy = home.root().resolve(name);
                if (!Files.exists(copy)) {
                    Files.createDirectories(copy.getParent());
                    Files.copy(file, copy);
                    copied.add(name.toString());
                }
            }
        }
        PrivateFiles.write(copiedList, String.join("\n", copied));
    }

    /** The starter's feed files that are still in the home. */
    public List<Path> feeds() throws IOException {
        return Files.readAllLines(copiedList).stream()
                .map(home.root()::resolve)
                .filter(file -> file.startsWith(home.feeds()) && file.toString().endsWith(".yaml"))
                .filter(Files::exists)
                .toList();
    }

    /** True until a start has succeeded, so that an interrupted first start still ends in the demo and the password. */
    public boolean isFirstStart() {
        return !Files.exists(started);
    }

    /** A restored home has its feeds and its admin already. */
    public void markRestored() throws IOException {
        PrivateFiles.write(copiedList, "");
        markStarted();
    }

    public void markStarted() throws IOException {
        PrivateFiles.write(started, "");
    }
}
