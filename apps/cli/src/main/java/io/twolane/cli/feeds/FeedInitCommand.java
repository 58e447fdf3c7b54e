package io.twolane.cli.feeds;

import io.twolane.cli.CommandFailure;
import io.twolane.cli.HomeOption;
import io.twolane.config.ConfigException;
import io.twolane.feeddags.source.SampleAddress;
import io.twolane.ingestion.draft.FeedDraft;
import io.twolane.ingestion.file.FileRefusedException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code twolane feed init}. */
@Command(
        name = "init",
        description = "Write feeds/NAME.yaml from a sample of the data: its types, time, key and a view.")
final class FeedInitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec = CommandSpec.create();

    @Mixin
    private HomeOption home = new HomeOption();

    @Parameters(index = "0", paramLabel = "NAME", description = "Lower-case letters, digits and underscores.")
    private String name = "";

    @Parameters(
            index = "1",
            paramLabel = "SAMPLE",
            description =
                    "CSV or JSON lines; - for standard input. A URL or connection:NAME drafts a feed that polls it.")
    private String sample = "-";

    @Option(names = "--timezone", paramLabel = "ZONE", description = "The zone of times with no offset. Default: UTC.")
    private ZoneId timezone = ZoneId.of("UTC");

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description =
                    "A key of the history section, such as date_order=day_first, header=at,n or unpivot.name=site.")
    private Map<String, String> history = new HashMap<>();

    @Option(
            names = "--time",
            paramLabel = "COLUMN",
            split = ",",
            description = "The column that holds the time, or its parts from the year down. Default: found.")
    private List<String> time = new ArrayList<>();

    @Option(names = "--load-time", description = "Date each row by when it is loaded, for files that hold no time.")
    private boolean loadTime;

    @Option(
            names = "--identity",
            paramLabel = "COLUMN",
            split = ",",
            description = "The columns by which repeated rows count once. Default: found, if it can cost no row.")
    private List<String> identity = new ArrayList<>();

    @Option(
            names = "--poll",
            paramLabel = "KEY=VALUE",
            description = "With a URL, a key of the poll section, such as every=30s or 'headers={X-Key: {secret: k}}'.")
    private Map<String, String> poll = new LinkedHashMap<>();

    @Option(names = "--print", description = "Print the feed file, and write nothing.")
    private boolean print;

    @Option(names = "--force", description = "Replace the feed file if there is one.")
    private boolean force;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        FeedDraft draft = draft();
        if (print) {
            out.print(draft.feed().source());
            new DraftPrinter(draft, spec.commandLine().getErr()).print();
            return 0;
        }
        Path target = write(draft.feed().source());
        out.printf(
                Locale.ROOT,
                "Wrote %s. It reads %,d of the sample's %,d rows%s.%n",
                target,
                draft.rows() - draft.rejected(),
                draft.rows(),
                draft.needsTime() ? ", but FOUND NO TIME in them" : "");
        new DraftPrinter(draft, out).print();
        out.println(
                draft.needsTime()
                        ? "Next: say where the time is in that file, or draft again with --force and --time or --load-time."
                        : next());
        return 0;
    }

    private String next() {
        return SampleAddress.isAddress(sample)
                ? "Twolane polls it whenever it is running. Next: twolane status"
                : "Next: twolane load " + name + " " + sample;
    }

    private FeedDraft draft() throws IOException, InterruptedException {
        if (loadTime && !time.isEmpty()) {
            throw new CommandFailure("--time and --load-time cannot go together");
        }
        FeedDraft.Request request = new FeedDraft.Request(name, timezone, history, time, loadTime, identity, Map.of());
        boolean polled = SampleAddress.isAddress(sample);
        if (!polled && !poll.isEmpty()) {
            throw new CommandFailure("--poll needs a URL or connection:NAME for a sample");
        }
        try {
            if (polled) {
                return PolledSample.draft(new SampleAddress(sample, poll), request, home.home());
            }
            try (InputFile input = new InputFile(Path.of(sample))) {
                return FeedDraft.of(request, input.content(), Instant.now());
            }
        } catch (FileRefusedException e) {
            String reason = String.valueOf(e.getMessage());
            String hint = reason.contains("under 'history'")
                    ? " (here: --set KEY=VALUE, such as --set " + example(reason) + ")"
                    : "";
            throw new CommandFailure((polled ? "the answer" : sample) + " is refused: " + reason + hint, e);
        } catch (ConfigException e) {
            // The place is in a file that was never written.
            throw new CommandFailure(e.reason(), e);
        }
    }

    private static String example(String reason) {
        if (reason.contains("date_order")) {
            return "date_order=day_first";
        }
        return reason.contains("decimal_mark") ? "decimal_mark=comma" : "encoding=windows-1251";
    }

    /** A running server watches the folder, so the file must not be seen half written. */
    private Path write(String text) throws IOException {
        Path folder = Files.createDirectories(home.home().feeds());
        Path other = folder.resolve(name + ".yml");
        Path target = Files.exists(other) ? other : folder.resolve(name + ".yaml");
        if (Files.exists(target) && !force) {
            throw new CommandFailure(target + " exists already; choose another name, or pass --force to replace it");
        }
        if (!force && FeedLookup.saved(name, home.home()).isPresent()) {
            throw new CommandFailure(
                    "an admin has saved a feed '" + name + "'; choose another name, or pass --force to replace it");
        }
        Path partial = Files.writeString(folder.resolve("." + name + ".part"), text);
        return Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
    }
}
