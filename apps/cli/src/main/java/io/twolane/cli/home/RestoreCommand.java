package io.twolane.cli.home;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.HomeOption;
import io.twolane.cli.up.FolderRestore;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code twolane restore}. */
@Command(name = "restore", description = "Restore a backup into a new home.")
public final class RestoreCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Mixin
    private HomeOption option = new HomeOption();

    @Parameters(
            paramLabel = "BACKUP",
            description = "A file that 'twolane backup' wrote, or a folder that a backup task wrote.")
    private Path file = Path.of("");

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path root = option.home().root();
        PrintWriter out = spec.commandLine().getOut();
        if (Files.isDirectory(file)) {
            FolderRestore.run(file, option.home(), out);
        } else {
            unpack(root);
        }
        out.println("Restored " + root + ". Start it with 'twolane up --home'.");
        return 0;
    }

    private void unpack(Path root) throws IOException {
        if (Files.exists(root) && !isEmptyFolder(root)) {
            throw new CommandFailure(root + " is not empty; restore into a new folder with --home");
        }
        BackupReader.restore(file, root);
        if (!Files.isDirectory(option.home().state().resolve("s3"))) {
            // The lake is outside, where the home that was backed up may still be using it.
            Files.writeString(option.home().restoredMark(), "");
        }
    }

    private static boolean isEmptyFolder(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return false;
        }
        try (Stream<Path> entries = Files.list(path)) {
            return entries.findAny().isEmpty();
        }
    }
}
